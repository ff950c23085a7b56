import { JsonText, param, type Routes, RpcError, route } from "@quorate/rpc";
import { type Genesis, genesisToJsonText } from "@quorate/types";

/** As in CometBFT. */
const CHUNK_BYTES = 16 * 1024 * 1024;

export function genesisRoutes(genesis: Genesis): Routes {
  const bytes = Buffer.from(genesisToJsonText(genesis));
  const total = Math.ceil(bytes.length / CHUNK_BYTES);
  return {
    genesis: route({
      weight: "heavy",
      handle() {
        if (total === 1) return new JsonText(`{"genesis":${bytes.toString()}}`);
        throw new RpcError("genesis response is large, please use the genesis_chunked API instead");
      },
    }),
    genesis_chunked: route({
      params: { chunk: param.integer },
      weight: "heavy",
      handle({ chunk = 0 }) {
        if (chunk < 0) {
          throw new RpcError(`chunk: expected zero or more, got ${chunk}`, "invalid-params");
        }
        // CometBFT's words, with its number: that of the last chunk.
        if (chunk >= total)
          throw new RpcError(`there are ${total - 1} chunks, ${chunk} is invalid`);
        const data = bytes.toString("base64", chunk * CHUNK_BYTES, (chunk + 1) * CHUNK_BYTES);
        return new JsonText(`{"chunk":"${chunk}","total":"${total}","data":"${data}"}`);
      },
    }),
  };
}
