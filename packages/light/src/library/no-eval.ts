// Imported before any schema is made: zod otherwise tries `new Function`, which a page's policy reports.
import * as z from "zod";

z.config({ jitless: true });
