FROM scratch
COPY orders /orders
USER 65532
ENV GRPC_ADDR=:9090 HTTP_ADDR=:8080 SECRETS_DIR=/run/secrets
ENTRYPOINT ["/orders", "run"]
