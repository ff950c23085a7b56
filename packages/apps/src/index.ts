export {
  applicationNames,
  copyApplication,
  type OpenApplication,
  openApplication,
} from "./open-application.ts";
