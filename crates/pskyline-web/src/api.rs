//! Each request, passed on to the explorer.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::Router;
use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Query, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use pskyline::table::Files;
use pskyline::{Budget, Error, ReadOptions};
use pskyline_app::{Layout, Origin};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::explore::{Action, Explorer, Page, Refusal, Status, View};

/// Of an upload, and of what it unpacks to.
const UPLOAD_BYTES: usize = 200_000_000;

/// How to serve.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// 0 for any that is free.
    pub port: u16,
    /// The name and the bytes of a table to try.
    pub example: Option<(&'static str, &'static [u8])>,
    /// Whether the page is about a program's own table. It may then be framed, and takes no other.
    pub is_embedded: bool,
}

pub(crate) struct Shared {
    settings: Settings,
    explorer: Mutex<Explorer>,
    /// The explorer's last view and status, to answer from while it works.
    latest: Mutex<(Arc<View>, Status)>,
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
        state["status"] = json!(status);
        state["hasExample"] = self.settings.example.is_some().into();
        state["uploadLimit"] = (!self.settings.is_embedded).then_some(UPLOAD_BYTES).into();
        state
    }

    /// The view, if it is the one that the asking tab shows.
    fn view_of(&self, tab: Tab) -> Result<Arc<View>, Refusal> {
        let (view, status) = locked(&self.latest).clone();
        if tab.version == status.version { Ok(view) } else { Err(Refusal::stale()) }
    }

    fn act(&self, tab: Tab, action: Action) -> Result<Value, Refusal> {
        let mut explorer = locked(&self.explorer);
        self.cancelled.store(false, Ordering::Relaxed);
        let budget = Budget::unlimited().cancelled_by(Arc::clone(&self.cancelled));
        explorer.room = tab.room;
        let outcome = explorer.act(tab.version, action, &budget);
        *locked(&self.latest) = (explorer.view(), explorer.status());
        outcome.map(|()| self.state())
    }

    fn open(&self, tab: Tab, name: String, bytes: &[u8]) -> Result<Value, Refusal> {
        let files = Files::new(&ReadOptions::new()).with_reader_up_to(bytes, UPLOAD_BYTES as u64);
        self.act(tab, Action::Open(Origin::Files(vec![name], files.map_err(Error::from)?.into())))
    }
}

pub(crate) fn routes(shared: Arc<Shared>) -> Router {
    let acting = |action: fn() -> Action| {
        post(move |State(app): App, Query(tab)| answer(app, move |app| app.act(tab, action())))
    };
    let mut router = Router::new()
        .route("/state", get(|State(app): App| answer(app, |app| Ok(app.state()))))
        .route("/rows", get(rows))
        .route("/drawing", get(drawing))
        .route("/why", get(why))
        .route("/offers", get(offers))
        .route("/list.csv", get(|app, tab| csv(app, tab, View::csv)))
        .route("/joint.csv", get(|app, tab| csv(app, tab, View::joint_csv)))
        .route("/exports", get(exports))
        .route("/changes", post(change))
        .route("/undo", acting(|| Action::Undo))
        .route("/redo", acting(|| Action::Redo))
        .route("/cancel", post(cancel));
    if let Some((name, bytes)) = shared.settings.example {
        let open = move |State(app): App, Query(tab)| {
            answer(app, move |app| app.open(tab, name.into(), bytes))
        };
        router = router.route("/example", post(open));
    }
    if !shared.settings.is_embedded {
        router = router.route("/upload", post(upload).layer(DefaultBodyLimit::max(UPLOAD_BYTES)));
    }
    router.with_state(shared)
}

/// Row numbers and marks mean something only in the state that a tab shows, so it names that.
#[derive(Clone, Copy, Deserialize)]
struct Tab {
    version: u64,
    /// How many rows of a question fit in it.
    room: Option<usize>,
}

#[derive(Deserialize)]
struct Row {
    row: usize,
}

#[derive(Deserialize)]
struct Cell {
    row: usize,
    column: usize,
}

/// The name is only shown, and never opened.
#[derive(Deserialize)]
struct Upload {
    name: String,
}

async fn rows(State(app): App, Query(tab): Query<Tab>, Query(page): Query<Page>) -> Response {
    answer(app, move |app| Ok(app.view_of(tab)?.rows(&page)?)).await
}

async fn drawing(
    State(app): App,
    Query(tab): Query<Tab>,
    Query(layout): Query<Layout>,
) -> Response {
    answer(app, move |app| Ok(app.view_of(tab)?.drawing(layout)?)).await
}

async fn why(State(app): App, Query(tab): Query<Tab>, Query(Row { row }): Query<Row>) -> Response {
    answer(app, move |app| Ok(app.view_of(tab)?.why(row)?)).await
}

async fn offers(State(app): App, Query(tab): Query<Tab>, Query(cell): Query<Cell>) -> Response {
    answer(app, move |app| Ok(app.view_of(tab)?.offers(cell.row, cell.column)?)).await
}

async fn exports(State(app): App, Query(tab): Query<Tab>) -> Response {
    answer(app, move |app| Ok(app.view_of(tab)?.exports()?)).await
}

async fn change(State(app): App, Query(tab): Query<Tab>, body: Bytes) -> Response {
    let changes = serde_json::from_slice(&body).map_err(|error| Error::Argument(error.to_string()));
    answer(app, move |app| app.act(tab, Action::Change(changes?))).await
}

async fn upload(
    State(app): App,
    Query(tab): Query<Tab>,
    Query(Upload { name }): Query<Upload>,
    body: Bytes,
) -> Response {
    answer(app, move |app| app.open(tab, name, &body)).await
}

async fn cancel(State(app): App) -> Response {
    app.cancel();
    as_json(&json!({}))
}

async fn csv(
    State(app): App,
    Query(tab): Query<Tab>,
    of: fn(&View) -> Result<Vec<u8>, pskyline::Error>,
) -> Response {
    let headers = [
        (header::CONTENT_TYPE, "text/csv; charset=utf-8"),
        (header::CONTENT_DISPOSITION, "attachment"),
    ];
    let text = move || Ok::<_, Refusal>(of(&*app.view_of(tab)?)?);
    match tokio::task::spawn_blocking(text).await {
        Ok(Ok(text)) => (headers, text).into_response(),
        Ok(Err(error)) => (StatusCode::CONFLICT, error.to_string()).into_response(),
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}

/// Does `work` off the server's thread. A refusal is an answer like any other, and has the state
/// as it now is.
async fn answer(
    app: Arc<Shared>,
    work: impl FnOnce(&Shared) -> Result<Value, Refusal> + Send + 'static,
) -> Response {
    let work = move || match work(&app) {
        Ok(value) => as_json(&value),
        Err(refusal) => as_json(&json!({ "refusal": refusal, "state": app.state() })),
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
