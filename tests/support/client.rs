//! Requests to a server under test.

use std::time::{Duration, Instant};

use serde_json::Value;
use ureq::http::{HeaderMap, Request};

/// Sends requests to one server.
#[derive(Clone)]
pub struct Client {
    /// The host and port.
    pub address: String,
    agent: ureq::Agent,
    headers: Vec<(String, String)>,
}

impl Client {
    pub(super) fn new(address: &str) -> Self {
        let config = ureq::Agent::config_builder().http_status_as_error(false).proxy(None);
        let agent = config.timeout_global(Some(Duration::from_secs(120))).build().into();
        Self { address: address.into(), agent, headers: Vec::new() }
    }

    /// A client that adds this header to every request.
    pub fn with_header(&self, name: &str, value: &str) -> Client {
        let mut client = self.clone();
        client.headers.push((name.into(), value.into()));
        client
    }

    /// Sends any request. It is an error if no whole reply comes.
    pub fn try_send(&self, method: &str, path: &str, body: &[u8]) -> Result<Reply, ureq::Error> {
        let mut request = Request::builder().method(method).uri(format!("http://{}{path}", self.address));
        for (name, value) in &self.headers {
            request = request.header(name, value);
        }
        let response = match method {
            "PUT" | "POST" => self.agent.run(request.body(body)?)?,
            _ => self.agent.run(request.body(())?)?,
        };
        let (parts, mut body) = response.into_parts();
        let text = String::from_utf8_lossy(&body.with_config().limit(u64::MAX).read_to_vec()?).into();
        Ok(Reply { status: parts.status.as_u16(), headers: parts.headers, text })
    }

    /// Sends any request.
    #[track_caller]
    pub fn send(&self, method: &str, path: &str, body: impl AsRef<[u8]>) -> Reply {
        self.try_send(method, path, body.as_ref()).unwrap()
    }

    /// Sends a GET.
    #[track_caller]
    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, "")
    }

    /// Sends a DELETE.
    #[track_caller]
    pub fn delete(&self, path: &str) -> Reply {
        self.send("DELETE", path, "")
    }

    /// Sends a POST of JSON.
    #[track_caller]
    pub fn post(&self, path: &str, body: &Value) -> Reply {
        self.send("POST", path, body.to_string())
    }

    /// Sends a PUT of JSON.
    #[track_caller]
    pub fn put(&self, path: &str, body: &Value) -> Reply {
        self.send("PUT", path, body.to_string())
    }

    /// Builds an index and returns its summary. `id` may carry parameters, as in `poem?alphabet=text`.
    #[track_caller]
    pub fn upload(&self, id: &str, file: impl AsRef<[u8]>) -> Value {
        let joint = if id.contains('?') { '&' } else { '?' };
        self.send("PUT", &format!("/index/{id}{joint}wait=true"), file).json(201)
    }

    /// Posts named files as a multipart form.
    #[track_caller]
    pub fn post_files(&self, path: &str, files: &[(&str, &[u8])]) -> Reply {
        let mut body = Vec::new();
        for (name, content) in files {
            let head = format!("--cut\r\nContent-Disposition: form-data; name=\"file\"; filename=\"{name}\"\r\n\r\n");
            body.extend([head.as_bytes(), content, b"\r\n"].concat());
        }
        body.extend(b"--cut--\r\n");
        self.with_header("Content-Type", "multipart/form-data; boundary=cut").send("POST", path, body)
    }

    /// Repeats a GET until `ready` accepts its reply.
    #[track_caller]
    pub fn poll(&self, path: &str, ready: impl Fn(&Reply) -> bool) -> Reply {
        let start = Instant::now();
        loop {
            let reply = self.get(path);
            if ready(&reply) {
                return reply;
            }
            assert!(start.elapsed() < Duration::from_secs(120), "{path} stays at {reply:?}");
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// Waits for a job to end, and returns it as it then is.
    #[track_caller]
    pub fn finished(&self, job: &Value) -> Value {
        let ended = |reply: &Reply| !matches!(reply.json(200)["status"].as_str(), Some("queued" | "running"));
        self.poll(&format!("/job/{}", job["id"].as_str().unwrap()), ended).json(200)
    }
}

/// A whole reply.
#[derive(Debug)]
pub struct Reply {
    /// Its status.
    pub status: u16,
    /// Its headers.
    pub headers: HeaderMap,
    /// Its body.
    pub text: String,
}

impl Reply {
    /// The JSON of a reply that must have this status.
    #[track_caller]
    pub fn json(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text);
        serde_json::from_str(&self.text).unwrap()
    }

    /// The `detail` of a reply that must be a problem document with this status and code.
    #[track_caller]
    pub fn problem(&self, status: u16, code: &str) -> String {
        let problem = self.json(status);
        assert_eq!(self.header("content-type"), "application/problem+json");
        assert_eq!(problem["code"], code, "{problem}");
        problem["detail"].as_str().unwrap().into()
    }

    /// A header, or "" if there is none.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }
}
