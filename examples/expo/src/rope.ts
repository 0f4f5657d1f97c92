// The hot routine: where a rope comes to rest in the wind, by Verlet integration.
import { add, length, scale, subtract, vector, type Vector } from "./vector";

const BEADS = 24;
const LINK = 14;
const STEPS = 300;
const RELAXATIONS = 8;
const DAMPING = 0.97;

/** Moves each pair of neighbours towards the length of a link. The first bead is pinned. */
function relax(beads: Vector[]): void {
  for (let index = 1; index < beads.length; index++) {
    const link = subtract(beads[index], beads[index - 1]);
    const slack = scale(link, (1 - LINK / length(link)) / 2);
    beads[index] = subtract(beads[index], slack);
    if (index > 1) beads[index - 1] = add(beads[index - 1], slack);
  }
}

export function settle(wind: number): Vector[] {
  const force = vector(wind / 20, 0.2);
  const beads = Array.from({ length: BEADS }, (_, index) => vector(0, index * LINK));
  const before = beads.slice();
  for (let step = 0; step < STEPS; step++) {
    for (let index = 1; index < BEADS; index++) {
      const velocity = scale(subtract(beads[index], before[index]), DAMPING);
      before[index] = beads[index];
      beads[index] = add(add(beads[index], velocity), force);
    }
    for (let turn = 0; turn < RELAXATIONS; turn++) relax(beads);
  }
  return beads;
}
