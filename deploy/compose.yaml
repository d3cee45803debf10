# Three coordinators and any number of workers, with TLS and authentication.
#
#   make image && cd deploy
#   ../bin/resolvent init cluster --hosts c1,c2,c3 && chmod a+r cluster/{coordinator,worker}.*
#   docker compose up -d --scale worker=4
#   ../bin/resolvent status --credentials cluster/client.pem
#
# The containers run as another user, hence chmod; the directory stays yours alone.

x-service: &service
  image: resolvent
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s

x-coordinator: &coordinator
  <<: *service
  command: [coordinator, --config, /run/secrets/coordinator.conf, --data, /data]
  secrets: [coordinator.conf, coordinator.pem]

services:
  c1:
    <<: *coordinator
    hostname: c1
    volumes: ["c1:/data"]
    ports: ["127.0.0.1:4222:4222", "127.0.0.1:8080:8080"]
  c2:
    <<: *coordinator
    hostname: c2
    volumes: ["c2:/data"]
    ports: ["127.0.0.1:4223:4222", "127.0.0.1:8081:8080"]
  c3:
    <<: *coordinator
    hostname: c3
    volumes: ["c3:/data"]
    ports: ["127.0.0.1:4224:4222", "127.0.0.1:8082:8080"]
  worker:
    <<: *service
    command: [worker, --config, /run/secrets/worker.conf, --threads, "${WORKER_THREADS:-1}"]
    secrets: [worker.conf, worker.pem]

volumes:
  c1:
  c2:
  c3:

secrets:
  coordinator.conf: {file: cluster/coordinator.conf}
  coordinator.pem: {file: cluster/coordinator.pem}
  worker.conf: {file: cluster/worker.conf}
  worker.pem: {file: cluster/worker.pem}
