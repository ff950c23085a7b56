import { ExternalApplication, parseAbciAddress } from "@quorate/abci";
import { type OpenApplication, openApplication } from "@quorate/apps";
import { messageOf, type ServiceContext, UserError } from "@quorate/runtime";

/** The application that `proxy_app` names. The replica connects to an external one when it can. */
export async function chooseApplication(context: ServiceContext): Promise<OpenApplication> {
  const { proxyApp, abci, storage } = context.config;
  if (!proxyApp.includes(":")) return openApplication(proxyApp, context.disk, storage);
  try {
    const application = new ExternalApplication(parseAbciAddress(proxyApp), abci, context.clock);
    return { application, close: async () => application.disconnect() };
  } catch (error) {
    throw new UserError(`proxy_app: ${messageOf(error)}`);
  }
}
