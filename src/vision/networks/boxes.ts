import { overlapOf, type Detection } from '../detection';

/** Bounds the work on a network that finds something everywhere. */
const MOST_CANDIDATES = 1000;
const MOST_KEPT = 100;

export function sigmoid(logit: number): number {
  return 1 / (1 + Math.exp(-logit));
}

export function logitOf(score: number): number {
  return Math.log(score / (1 - score));
}

/** Gathers the candidates of one class that overlap. The best leads each group, and the groups. */
export function groupOverlapping<Found extends Detection>(
  candidates: Found[],
  overlap: number,
): [Found, ...Found[]][] {
  const groups: [Found, ...Found[]][] = [];
  for (const found of candidates.sort((a, b) => b.score - a.score).slice(0, MOST_CANDIDATES)) {
    const group = groups.find(
      ([best]) => best.class === found.class && overlapOf(best.box, found.box) > overlap,
    );
    if (group) group.push(found);
    else if (groups.length < MOST_KEPT) groups.push([found]);
  }
  return groups;
}
