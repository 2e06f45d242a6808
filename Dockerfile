# The runtime image needs a shell and a C library at least as new as the builder's.
ARG BUILDER_IMAGE=rust:1.95-bookworm
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${BUILDER_IMAGE} AS builder
WORKDIR /src
COPY . .
RUN cargo install --locked --path . --root /out

FROM ${RUNTIME_IMAGE}
COPY --from=builder /out/bin/oddmer /usr/local/bin/oddmer
RUN install -d -o 10001 -g 10001 /data
# A number, so that an orchestrator can verify that the user is not root.
USER 10001:10001
WORKDIR /data
VOLUME /data
ENV ODDMER_DATA=/data ODDMER_LISTEN=0.0.0.0:8080
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s CMD ["oddmer", "health"]
ENTRYPOINT ["oddmer"]
CMD ["serve"]
