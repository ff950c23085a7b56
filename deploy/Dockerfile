# Build from the root of a checkout, or of the installed package:
#   docker build -f deploy/Dockerfile -t quorate:0.1.0 .
# The base needs Node 20.19 or later, npm, a shell and glibc.
ARG BASE_IMAGE=node:22-bookworm-slim

FROM ${BASE_IMAGE} AS build
WORKDIR /source
COPY . .
RUN sh deploy/assemble.sh /opt/quorate

FROM ${BASE_IMAGE}
COPY --from=build /opt/quorate /opt/quorate
RUN ln -s /opt/quorate/dist/quorate.js /usr/local/bin/quorate \
  && mkdir -p /var/lib/quorate/data \
  && chown -R 10001:10001 /var/lib/quorate
ENV QUORATE_HOME=/var/lib/quorate
WORKDIR /var/lib/quorate
USER 10001:10001
EXPOSE 26656 26657 26660
ENTRYPOINT ["quorate"]
CMD ["--help"]
