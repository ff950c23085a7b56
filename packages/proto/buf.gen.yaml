version: v2
clean: true
plugins:
  - local: protoc-gen-ts_proto
    out: generated
    strategy: all
    opt:
      - forceLong=bigint
      - useJsTypeOverride=true
      - useDate=false
      - oneof=unions-value
      - enumsAsLiterals=true
      - unrecognizedEnum=false
      - removeEnumPrefix=true
      - outputServices=generic-definitions
      - outputJsonMethods=false
      - outputPartialMethods=false
      - exportCommonSymbols=false
      - importSuffix=.ts
