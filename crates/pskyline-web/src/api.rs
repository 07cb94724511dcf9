//! Each request, passed on to the facade's explorer.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::Router;
use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Query, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use pskyline::explore::{Choice, Explorer, Origin, Page, View};
use pskyline::table::Files;
use pskyline::{Budget, Error, ReadOptions};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::Settings;

/// Of an upload, and of what it unpacks to.
const UPLOAD_BYTES: usize = 200_000_000;

pub(crate) struct Shared {
    settings: Settings,
    explorer: Mutex<Explorer>,
    /// The explorer's last view and status, to answer from while it works.
    latest: Mutex<(Arc<View>, Value)>,
    cancelled: Arc<AtomicBool>,
}

type App = State<Arc<Shared>>;

impl Shared {
    pub(crate) fn new(explorer: Explorer, settings: Settings) -> Self {
        let latest = Mutex::new((explorer.view(), explorer.status()));
        Self { settings, explorer: Mutex::new(explorer), latest, cancelled: Arc::default() }
    }

    pub(crate) fn view(&self) -> Arc<View> {
        Arc::clone(&locked(&self.latest).0)
    }

    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    fn state(&self) -> Value {
        let (view, status) = locked(&self.latest).clone();
        let mut state = view.to_json();
        status
            .as_object()
            .into_iter()
            .flatten()
            .for_each(|(key, value)| state[key] = value.clone());
        state["hasExample"] = self.settings.example.is_some().into();
        state["uploadLimit"] = (!self.settings.is_embedded).then_some(UPLOAD_BYTES).into();
        state
    }

    fn change(
        &self,
        change: impl FnOnce(&mut Explorer, &Budget) -> Result<(), Error>,
    ) -> Result<Value, Error> {
        let mut explorer = locked(&self.explorer);
        self.cancelled.store(false, Ordering::Relaxed);
        let outcome =
            change(&mut explorer, &Budget::unlimited().cancelled_by(Arc::clone(&self.cancelled)));
        *locked(&self.latest) = (explorer.view(), explorer.status());
        outcome.map(|()| self.state())
    }

    fn open(&self, name: String, bytes: &[u8]) -> Result<Value, Error> {
        let files =
            Files::new(&ReadOptions::new()).with_reader_up_to(bytes, UPLOAD_BYTES as u64)?;
        self.change(|explorer, budget| {
            explorer.open(Origin::Files(vec![name], files.into()), Choice::default(), budget)
        })
    }
}

pub(crate) fn routes(shared: Arc<Shared>) -> Router {
    let mut router = Router::new()
        .route("/state", get(|State(app): App| answer(app, |app| Ok(app.state()))))
        .route(
            "/rows",
            get(|State(app): App, Query(page): Query<Page>| {
                answer(app, move |app| app.view().rows(&page))
            }),
        )
        .route(
            "/why",
            get(|State(app): App, Query(Row { row })| answer(app, move |app| app.view().why(row))),
        )
        .route("/list.csv", get(csv))
        .route("/choice", post(choose))
        .route(
            "/undo",
            post(|State(app): App| answer(app, |app| app.change(|explorer, _| explorer.undo()))),
        )
        .route(
            "/redo",
            post(|State(app): App| answer(app, |app| app.change(|explorer, _| explorer.redo()))),
        )
        .route("/cancel", post(cancel));
    if let Some((name, bytes)) = shared.settings.example {
        router = router.route(
            "/example",
            post(move |State(app): App| answer(app, move |app| app.open(name.into(), bytes))),
        );
    }
    if !shared.settings.is_embedded {
        router = router.route("/upload", post(upload).layer(DefaultBodyLimit::max(UPLOAD_BYTES)));
    }
    router.with_state(shared)
}

#[derive(Deserialize)]
struct Row {
    row: usize,
}

/// The name is only shown, and never opened.
#[derive(Deserialize)]
struct Upload {
    name: String,
}

async fn choose(State(app): App, body: Bytes) -> Response {
    let choice = serde_json::from_slice(&body).map_err(|error| Error::Argument(error.to_string()));
    answer(app, |app| app.change(|explorer, budget| explorer.choose(choice?, budget))).await
}

async fn upload(State(app): App, Query(Upload { name }): Query<Upload>, body: Bytes) -> Response {
    answer(app, move |app| app.open(name, &body)).await
}

async fn cancel(State(app): App) -> Response {
    app.cancel();
    as_json(&json!({}))
}

async fn csv(State(app): App) -> Response {
    let headers = [
        (header::CONTENT_TYPE, "text/csv; charset=utf-8"),
        (header::CONTENT_DISPOSITION, "attachment"),
    ];
    match tokio::task::spawn_blocking(move || app.view().csv()).await {
        Ok(Ok(text)) => (headers, text).into_response(),
        Ok(Err(error)) => (StatusCode::CONFLICT, error.to_string()).into_response(),
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}

/// Does `work` off the server's thread. A refusal is an answer like any other.
async fn answer(
    app: Arc<Shared>,
    work: impl FnOnce(&Shared) -> Result<Value, Error> + Send + 'static,
) -> Response {
    let work = move || match work(&app) {
        Ok(value) => as_json(&value),
        Err(Error::OutOfTime) => {
            as_json(&json!({ "refused": "That was stopped, and nothing has changed." }))
        }
        Err(error) => as_json(&json!({ "refused": error.to_string() })),
    };
    let failed = |_| {
        (StatusCode::INTERNAL_SERVER_ERROR, "That failed inside pskyline; nothing has changed.")
            .into_response()
    };
    tokio::task::spawn_blocking(work).await.unwrap_or_else(failed)
}

fn as_json(value: &Value) -> Response {
    ([(header::CONTENT_TYPE, "application/json")], value.to_string()).into_response()
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
