use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::thread::JoinHandle;

use axum::routing::get;
use axum::{Router, middleware};
use tokio::sync::oneshot;

use crate::api::{self, Settings, Shared};
use crate::assets;
use crate::explore::{Explorer, View};
use crate::guard::{self, Guard};

/// A page on loopback, which is served until this is dropped.
pub struct Server {
    address: String,
    shared: Arc<Shared>,
    thread: Option<JoinHandle<io::Result<()>>>,
    /// Dropping it ends the thread.
    _running: oneshot::Sender<()>,
}

impl Server {
    /// Fails if the port is taken.
    pub fn start(explorer: Explorer, settings: Settings) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, settings.port))?;
        listener.set_nonblocking(true)?;
        let port = listener.local_addr()?.port();
        let (guard, shared) =
            (Guard::new(port, settings.is_embedded)?, Arc::new(Shared::new(explorer, settings)));
        let root = format!("/{}", guard.secret());
        let router = Router::new()
            .nest(&format!("{root}/api"), api::routes(Arc::clone(&shared)))
            .route(&format!("{root}/"), get(assets::file))
            .route(&format!("{root}/{{*name}}"), get(assets::file))
            .layer(middleware::from_fn_with_state(Arc::new(guard), guard::check));

        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let (running, dropped) = oneshot::channel();
        let serve = async {
            let ended = async { drop(dropped.await) };
            axum::serve(tokio::net::TcpListener::from_std(listener)?, router)
                .with_graceful_shutdown(ended)
                .await
        };
        let thread = std::thread::Builder::new().spawn(move || runtime.block_on(serve))?;
        Ok(Self {
            address: format!("http://127.0.0.1:{port}{root}/"),
            shared,
            thread: Some(thread),
            _running: running,
        })
    }

    /// With the secret.
    pub fn address(&self) -> &str {
        &self.address
    }

    /// What the page shows now.
    pub fn view(&self) -> Arc<View> {
        self.shared.view()
    }

    /// Serves until the process ends.
    pub fn wait(mut self) -> io::Result<()> {
        self.thread.take().map_or(Ok(()), |thread| {
            thread.join().unwrap_or_else(|_| Err(io::Error::other("the server failed")))
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.shared.cancel();
    }
}

impl std::fmt::Debug for Server {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Server").finish_non_exhaustive()
    }
}
