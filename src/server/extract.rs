//! The parts of a request. Each refusal is a problem document that names the parameter.

use std::borrow::Cow;
use std::fmt::Display;
use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::extract::{FromRequest, FromRequestParts, MatchedPath, Request};
use axum::http::request::Parts;
use http_body_util::BodyExt;
use hyper::body::Body as _;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tokio::sync::SemaphorePermit;

use super::app::App;
use crate::catalog::check_id;
use crate::config::Size;
use crate::error::{Code, Error, Result, refuse};
use crate::pattern::{ListEntry, NamedWord, names_of};

/// A longer JSON body is parsed with the other connections moved off its thread.
const QUICK_BODY: usize = 1 << 16;

/// The `{id}` of the path, checked against the rule for ids.
pub(crate) struct Id(pub(crate) String);

/// The `{word}` of the path as bytes, since a `text` word need not be UTF-8. It is within `max_word_length`.
pub(crate) struct Word(pub(crate) Vec<u8>);

/// The query parameters as one type, which should deny unknown fields.
pub(crate) struct Params<T>(pub(crate) T);

/// Refuses every query parameter.
pub(crate) struct NoParams;

/// The query parameters, for a route that reads them into several types.
#[derive(Clone)]
pub(crate) struct Query(String);

/// A JSON body, whatever its Content-Type.
pub(crate) struct JsonBody<T>(pub(crate) T);

/// A JSON body that is read for a `T`, and once more for the names among its `words`.
pub(crate) struct NamedBody<T>(pub(crate) T, pub(crate) Option<Vec<Option<String>>>);

/// Axum's own extractor gives up on the whole path if one segment is not UTF-8.
fn segment<'a>(parts: &'a Parts, placeholder: &str) -> Result<Cow<'a, [u8]>> {
    let route = parts.extensions.get::<MatchedPath>().map_or("", MatchedPath::as_str);
    let [names, texts] = [route, parts.uri.path()].map(|path| path.as_bytes().split(|&byte| byte == b'/'));
    match names.zip(texts).find(|&(name, _)| name == placeholder.as_bytes()) {
        Some((_, text)) => Ok(percent_encoding::percent_decode(text).into()),
        None => refuse!(Internal, "the route {route} has no {placeholder}"),
    }
}

impl FromRequestParts<App> for Id {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        let id = String::from_utf8_lossy(&segment(parts, "{id}")?).into_owned();
        check_id(&id)?;
        Ok(Id(id))
    }
}

impl FromRequestParts<App> for Word {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        let word = segment(parts, "{word}")?;
        app.check_words(&[&word])?;
        Ok(Word(word.into_owned()))
    }
}

impl Query {
    fn of(parts: &Parts) -> Self {
        Query(parts.uri.query().unwrap_or_default().to_owned())
    }

    /// Adds a parameter that came another way, such as in a form.
    pub(super) fn push(&mut self, name: &str, value: &str) {
        form_urlencoded::Serializer::new(&mut self.0).append_pair(name, value);
    }

    /// Removes the parameters of these names and reads them as a `T`.
    pub(crate) fn take<T: DeserializeOwned>(&mut self, names: &[&str]) -> Result<T> {
        if self.0.is_empty() {
            return self.clone().parse();
        }
        let named = |pair: &&str| form_urlencoded::parse(pair.as_bytes()).any(|(name, _)| names.contains(&&*name));
        let (taken, left): (Vec<&str>, Vec<&str>) = self.0.split('&').partition(named);
        let taken = Query(taken.join("&"));
        self.0 = left.join("&");
        taken.parse()
    }

    /// Reads the parameters that are left as a `T`, which should deny unknown fields.
    pub(crate) fn parse<T: DeserializeOwned>(self) -> Result<T> {
        let pairs = || serde_urlencoded::Deserializer::new(form_urlencoded::parse(self.0.as_bytes()));
        // Keeping track of names costs allocations, so only a refused query is read that way.
        T::deserialize(pairs())
            .or_else(|_| serde_path_to_error::deserialize(pairs()))
            .map_err(|error| invalid("the query", "parameter", &error))
    }
}

fn invalid(whole: &str, part: &str, error: &serde_path_to_error::Error<impl Display>) -> Error {
    let cause = error.inner().to_string().replace(" field `", &format!(" {part} `"));
    let detail = match error.path().to_string() {
        path if path == "." || path == "?" => format!("{whole}: {cause}"),
        path => format!("{part} {path}: {cause}"),
    };
    // Serde quotes the value in full, and it may be megabytes long.
    let length = detail.floor_char_boundary(1000);
    Error::new(Code::InvalidParameter, &detail[..length])
}

impl FromRequestParts<App> for Query {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        Ok(Query::of(parts))
    }
}

impl<T: DeserializeOwned> FromRequestParts<App> for Params<T> {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        Query::of(parts).parse().map(Params)
    }
}

impl FromRequestParts<App> for NoParams {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &App) -> Result<Self> {
        match form_urlencoded::parse(parts.uri.query().unwrap_or_default().as_bytes()).next() {
            Some((name, _)) => {
                refuse!(InvalidParameter, "unknown parameter `{name}`: this route takes none in its URL")
            }
            None => Ok(NoParams),
        }
    }
}

/// A body in memory. A long one comes with a place, of which there are few: hold it for as long as the bytes.
pub(crate) async fn whole_body(body: Body, app: &App) -> Result<(Vec<u8>, Option<SemaphorePermit<'_>>)> {
    let mut body = LimitedBody::new(body, app, app.config.max_body_bytes, "max_body_bytes")?;
    let (mut bytes, mut place) = (Vec::new(), None);
    while let Some(chunk) = body.next().await? {
        bytes.extend_from_slice(&chunk);
        if bytes.len() > QUICK_BODY && place.is_none() {
            let Ok(taken) = tokio::time::timeout(body.idle, app.long_bodies.acquire()).await else {
                refuse!(Busy, "too many long requests are arriving at once; try again");
            };
            place = taken.ok();
        }
    }
    Ok((bytes, place))
}

fn parse_json<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let text = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    if text.trim_ascii_start().first() != Some(&b'{') {
        refuse!(InvalidParameter, "the body must be a JSON object in UTF-8");
    }
    let parse = || {
        let mut json = serde_json::Deserializer::from_slice(text);
        let value = serde_path_to_error::deserialize(&mut json).map_err(|e| invalid("the body", "field", &e))?;
        json.end().map_err(|error| Error::new(Code::InvalidParameter, format!("the body: {error}")))?;
        Ok(value)
    };
    if text.len() <= QUICK_BODY { parse() } else { tokio::task::block_in_place(parse) }
}

impl<T: DeserializeOwned> FromRequest<App> for JsonBody<T> {
    type Rejection = Error;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        let (bytes, _place) = whole_body(request.into_body(), app).await?;
        parse_json(&bytes).map(JsonBody)
    }
}

impl<T: DeserializeOwned> FromRequest<App> for NamedBody<T> {
    type Rejection = Error;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        #[derive(Deserialize)]
        struct Listed {
            words: Vec<ListEntry>,
        }
        let (bytes, _place) = whole_body(request.into_body(), app).await?;
        let (value, Listed { words }) = (parse_json(&bytes)?, parse_json(&bytes)?);
        Ok(NamedBody(value, names_of(&words.into_iter().map(NamedWord::from).collect::<Vec<_>>())))
    }
}

/// A request's body, with limits on its size and on the pause between chunks.
pub(super) struct LimitedBody {
    body: Body,
    received: u64,
    limit: Size,
    setting: &'static str,
    idle: Duration,
}

impl LimitedBody {
    /// Refuses at once a body whose stated length is past `limit`, the value of `setting`.
    pub(super) fn new(body: Body, app: &App, limit: Size, setting: &'static str) -> Result<Self> {
        let limited = Self { body, received: 0, limit, setting, idle: app.config.idle_seconds };
        limited.check(limited.body.size_hint().lower())?;
        Ok(limited)
    }

    fn check(&self, length: u64) -> Result<()> {
        let Self { limit, setting, .. } = self;
        if length > limit.0 {
            refuse!(
                TooLarge,
                "the body is larger than the limit of {limit}; send less, or raise the setting {setting}"
            );
        }
        Ok(())
    }

    pub(super) async fn next(&mut self) -> Result<Option<Bytes>> {
        let Ok(frame) = tokio::time::timeout(self.idle, self.body.frame()).await else {
            let seconds = self.idle.as_secs_f64();
            refuse!(
                RequestTimeout,
                "no more of the body came for {seconds} s, the setting idle_seconds; send it again"
            );
        };
        let chunk = match frame {
            None => return Ok(None),
            Some(Ok(frame)) => frame.into_data().unwrap_or_default(),
            Some(Err(error)) => refuse!(InvalidInput, "the body was cut short ({error}); send it again"),
        };
        self.received += chunk.len() as u64;
        self.check(self.received)?;
        Ok(Some(chunk))
    }
}
