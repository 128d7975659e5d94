# From the top of the repository: docker build --file docker/Dockerfile --tag baht:1.0.0 .
ARG BASE=docker.io/library/debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /src
COPY tools/install-packages tools/packages.txt tools/
RUN tools/install-packages build
COPY . .
RUN --mount=type=cache,id=baht-ccache,target=/root/.cache/ccache \
    cmake --preset release -DBAHT_BUILD_TESTS=OFF -DBAHT_BUILD_BENCHMARKS=OFF \
 && cmake --build --preset release --parallel "$(nproc)" --target baht_server_main \
 && mkdir /out \
 && strip -o /out/baht-server build/release/bin/baht-server \
 && docker/runtime-packages /out/baht-server >/out/packages.txt \
 && echo libopenblas0-pthread >>/out/packages.txt

FROM ${BASE}
LABEL org.opencontainers.image.title="baht" \
      org.opencontainers.image.description="What a pulse sequence really does, as a gRPC service"
COPY --from=build /out/packages.txt /usr/local/share/baht/packages.txt
RUN apt-get -qq update \
 && DEBIAN_FRONTEND=noninteractive xargs apt-get -qq install --yes --no-install-recommends \
      </usr/local/share/baht/packages.txt \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/*
COPY --from=build /out/baht-server /usr/local/bin/

# A number, so that Kubernetes can tell that it is not root.
USER 10001:10001
# On this address the server refuses to start until it is given tokens or a client CA.
ENV BAHT_LISTEN=0.0.0.0:50051
EXPOSE 50051
# Served once BAHT_HTTP is 0.0.0.0:8080.
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=10s CMD ["baht-server", "--health-check"]
ENTRYPOINT ["baht-server"]
