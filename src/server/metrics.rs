//! The figures that Prometheus scrapes.

use std::time::Duration;

use axum::http::Method;
use prometheus_client::encoding::EncodeLabelSet;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use super::app::Service;
use super::compute::fault;
use crate::catalog::Window;
use crate::error::Result;

/// No label takes a value that a client chooses, so the number of series is bounded.
#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Labels {
    method: &'static str,
    route: String,
    status: u16,
}

/// What is counted as it happens. The rest is read at each scrape.
pub(super) struct Metrics {
    requests: Family<Labels, Counter>,
    durations: Family<Labels, Histogram>,
    pub(super) refused_connections: Counter,
}

impl Metrics {
    pub(super) fn new() -> Self {
        Self {
            requests: Family::default(),
            durations: Family::new_with_constructor(|| Histogram::new(exponential_buckets(1e-4, 4.0, 12))),
            refused_connections: Counter::default(),
        }
    }

    pub(super) fn count_request(&self, method: &Method, route: &str, status: u16, elapsed: Duration) {
        let known = ["GET", "POST", "PUT", "DELETE", "HEAD", "OPTIONS"].into_iter().find(|name| method == name);
        let labels = Labels { method: known.unwrap_or("other"), route: route.into(), status };
        self.requests.get_or_create(&labels).inc();
        self.durations.get_or_create(&labels).observe(elapsed.as_secs_f64());
    }
}

/// The metrics in the OpenMetrics text format. It reads the catalogue, so it may wait for the disk.
pub(super) fn encode(app: &Service) -> Result<String> {
    let Metrics { requests, durations, refused_connections } = &app.metrics;
    let mut registry = Registry::with_prefix("oddmer");
    registry.register("http_requests", "Requests answered", requests.clone());
    registry.register("http_request_duration_seconds", "Time to the head of the reply", durations.clone());
    registry.register("refused_connections", "Connections past max_connections", refused_connections.clone());
    let connections = app.config.max_connections - app.connections.available_permits();
    let mut gauges = vec![
        ("connections", "Open connections", connections as u64),
        ("heavy_requests", "Compute slots in use", app.slots.in_use() as u64),
        ("heavy_requests_waiting", "Requests that wait for a compute slot", app.slots.queued() as u64),
        ("indexes", "Indexes served", app.catalog.indexes(Window { offset: 0, limit: 0 })?.total),
        ("mapped_indexes", "Index files kept mapped", app.catalog.mapped() as u64),
    ];
    if let Ok(store) = app.catalog.store() {
        let load = store.load()?;
        gauges.extend([
            ("jobs_queued", "Builds that wait", load.queued),
            ("jobs_running", "Builds under way", load.running),
            ("build_memory_reserved_bytes", "Memory that running builds hold", load.reserved_bytes),
            ("build_memory_limit_bytes", "Memory that builds may hold", load.budget_bytes),
        ]);
        let ended = Family::<[(&str, &str); 1], Counter>::default();
        for (status, count) in load.ended {
            ended.get_or_create(&[("status", status.name())]).inc_by(count);
        }
        registry.register("jobs_ended", "Builds that have ended", ended);
    }
    for (name, help, value) in gauges {
        registry.register(name, help, ConstGauge::new(value as i64));
    }
    let mut text = String::new();
    prometheus_client::encoding::text::encode(&mut text, &registry).map_err(|_| fault())?;
    Ok(text)
}
