# -D grpc.addr=... and the environment (GRPC_ADDR) beat these.
grpc:
  addr: 127.0.0.1:9090
http:
  addr: 127.0.0.1:8080
  header-timeout: 5s
requests:
  remembered: 10000
shipping:
  schedule: "@every 1m"
