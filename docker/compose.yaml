# One shared server. docs/deployment.md says how to use this file.
name: baht

services:
  server:
    image: baht:1.0.0
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      BAHT_TOKENS: /run/secrets/tokens
    secrets:
      - tokens
    ports:
      - "${BAHT_PUBLISH:-127.0.0.1:50051}:50051"
    read_only: true
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    cpus: "${BAHT_CPUS:-2}"
    mem_limit: "${BAHT_MEMORY:-4g}"
    restart: unless-stopped
    # Longer than the server's 25 seconds of draining.
    stop_grace_period: 30s

secrets:
  tokens:
    file: "${BAHT_TOKENS_FILE:?set BAHT_TOKENS_FILE to the path of a file of tokens}"
