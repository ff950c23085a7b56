export { applicationNames, type OpenApplication, openApplication } from "./open-application.ts";
