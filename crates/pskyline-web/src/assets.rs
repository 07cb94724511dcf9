//! The page's files. They are part of the program, so no request can name a file on disk.

use axum::extract::Path;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};

macro_rules! embedded {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = embedded![
    "components/arrange.js",
    "components/cell.js",
    "components/columns.js",
    "components/compare.js",
    "components/dialog.js",
    "components/drawing.js",
    "components/expression.js",
    "components/filters.js",
    "components/graph.js",
    "components/header.js",
    "components/leeway.js",
    "components/legend.js",
    "components/list.js",
    "components/marks.js",
    "components/matters.js",
    "components/offers.js",
    "components/pair.js",
    "components/plot.js",
    "components/reading.js",
    "components/rows.js",
    "components/start.js",
    "components/status.js",
    "components/take-away.js",
    "components/together.js",
    "components/ways.js",
    "components/why.js",
    "components/word-order.js",
    "dom.js",
    "icon.svg",
    "index.html",
    "main.js",
    "store.js",
    "styles/base.css",
    "styles/layout.css",
    "styles/parts.css",
    "styles/plot.css",
];
const TYPES: [(&str, &str); 4] = [
    (".css", "text/css; charset=utf-8"),
    (".html", "text/html; charset=utf-8"),
    (".js", "text/javascript; charset=utf-8"),
    (".svg", "image/svg+xml"),
];

pub(crate) async fn file(name: Option<Path<String>>) -> Response {
    let name = name.as_ref().map_or("index.html", |name| name.as_str());
    let contents = FILES.iter().find(|each| each.0 == name);
    match contents.zip(TYPES.iter().find(|each| name.ends_with(each.0))) {
        Some((&(_, contents), &(_, kind))) => ([(CONTENT_TYPE, kind)], contents).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}
