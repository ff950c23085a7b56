/** Sixteen of AWS's regions, on six continents: the latitude and longitude of each. */
const REGIONS = {
  Virginia: [38.9, -77.4],
  Frankfurt: [50.1, 8.7],
  Tokyo: [35.7, 139.7],
  Oregon: [45.8, -119.7],
  "São Paulo": [-23.5, -46.6],
  Ireland: [53.3, -6.3],
  Singapore: [1.3, 103.8],
  Ohio: [40.0, -83.0],
  Sydney: [-33.9, 151.2],
  London: [51.5, -0.1],
  Mumbai: [19.1, 72.9],
  California: [37.4, -121.9],
  "Cape Town": [-33.9, 18.4],
  Paris: [48.9, 2.4],
  Seoul: [37.6, 127.0],
  Montreal: [45.5, -73.6],
} as const;

const PLACES = Object.values(REGIONS);
export const REGION_COUNT = PLACES.length;

const EARTH_RADIUS_KM = 6371;
const FIBRE_KM_PER_MS = 200;
/** Cables are longer than great circles. This puts about 3/4 of the pairs below 100 ms, as in the paper. */
const DETOUR = 1.7;
const LOCAL_MS = 1;

/** Nodes are dealt to the regions in turn. */
function radiansOf(node: number): [latitude: number, longitude: number] {
  const [latitude, longitude] = PLACES[node % REGION_COUNT] as (typeof PLACES)[number];
  return [(latitude * Math.PI) / 180, (longitude * Math.PI) / 180];
}

/** One way, between two nodes. */
export function delayMs(from: number, to: number): number {
  const [[latA, lonA], [latB, lonB]] = [radiansOf(from), radiansOf(to)];
  const haversine =
    Math.sin((latA - latB) / 2) ** 2 +
    Math.cos(latA) * Math.cos(latB) * Math.sin((lonA - lonB) / 2) ** 2;
  const km = 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(haversine));
  return LOCAL_MS + (DETOUR * km) / FIBRE_KM_PER_MS;
}
