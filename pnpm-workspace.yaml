packages:
  - packages/*
  - services/*

# Lets `pnpm start` and `pnpm test` work in a fresh clone.
verifyDepsBeforeRun: install
shellEmulator: true

# Every package's tests may use the test kit. The root cannot list it: npm reads the root manifest
# when it installs from a git URL, and does not know `workspace:`.
publicHoistPattern:
  - "@quorate/testkit"

# These ship prebuilt binaries, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - "@bufbuild/buf"
  - esbuild
  - lmdb
  - msgpackr-extract
  - protobufjs

catalog:
  "@bufbuild/buf": 1.75.0
  "@bufbuild/protobuf": 2.17.0
  "@confio/ics23": 0.6.8
  "@cosmjs/tendermint-rpc": 0.39.0
  "@fastify/cors": 11.4.3
  "@grpc/grpc-js": 1.14.7
  "@noble/curves": 2.4.0
  "@noble/hashes": 2.4.0
  "@peculiar/x509": 2.2.0
  "@scure/base": 2.4.0
  "@scure/sr25519": 2.4.0
  "@types/sodium-native": ^2.3.9
  "@types/ws": 8.18.2
  commander: 14.0.3
  cosmjs-types: 0.11.0
  fastest-levenshtein: 1.0.16
  fastify: 5.12.8
  fs-native-extensions: 1.5.1
  ipaddr.js: 2.5.0
  lmdb: 3.5.6
  nats: 2.29.3
  pino: 10.4.0
  playwright-core: 1.66.1
  preact: 11.3.0
  prom-client: 15.1.3
  reflect-metadata: 0.2.2
  smol-toml: 1.9.1
  sodium-native: 5.1.0
  ts-proto: 2.18.0
  ws: 8.23.4
  yaml: 2.9.1
  zod: 4.6.7
