/** The site's credentials, as PEM text. */
export interface SiteTls {
  readonly ca: string;
  readonly cert: string;
  readonly key: string;
}
