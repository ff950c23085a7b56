export { EvidencePool, type EvidenceStats } from "./evidence-pool.ts";
