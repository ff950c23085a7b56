/** The bundler fills this in. */
export const VERSION: string = process.env.QUORATE_VERSION ?? "unreleased";
