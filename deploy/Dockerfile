# The image holds one static binary and pulls nothing. `make image` builds both.
FROM scratch AS empty
WORKDIR /data

FROM scratch
COPY resolvent /usr/bin/resolvent
# A new volume takes its owner from this directory.
COPY --from=empty --chown=65532:65532 /data /data
USER 65532:65532
WORKDIR /data
# Clients and workers, NATS routes, Raft, HTTP.
EXPOSE 4222 6222 7222 8080
ENTRYPOINT ["/usr/bin/resolvent"]
CMD ["--help"]
