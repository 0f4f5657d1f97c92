// `@noAllocation`: an error for each place in a marked function from which an allocation can be reached.
import type TS from "typescript";
import { placeOf, type Note, type Problem } from "../../reasons";
import type { FinishedCode } from "../finished";
import { functionAround, nameOfFunction } from "../names";
import { unitOf, type Unit } from "./callees";
import { Hazards, type Fault, type Hazard } from "./hazards";
import { routeTo } from "./spots";

export class AllocationCheck {
  private readonly hazards: Hazards;

  constructor(private readonly code: FinishedCode) {
    this.hazards = new Hazards(code);
  }

  problemsIn(file: TS.SourceFile): Problem[] {
    const { functions, markers } = this.code.project.moduleOf(file);
    const problems = new Map<string, Problem>();
    for (const home of markers.allocationFree) {
      const written = functions.get(home);
      const unit = written && unitOf(this.code, written);
      if (!unit) {
        const message = `Cannot check '${nameOfFunction(home)}' for allocations: it stands in code that is kept as written.`;
        problems.set(`${home.pos}`, { name: "unseenCall", message, place: placeOf(home) });
      }
      for (const hazard of unit ? this.hazards.in(unit) : []) {
        const trail = hazard.spot.isThrowing ? undefined : this.shortestTrailFrom(hazard);
        const problem = trail && this.describe(home, trail);
        if (problem) problems.set(`${problem.place?.start} ${problem.message}`, problem);
      }
    }
    return [...problems.values()];
  }

  /** The calls that lead to a fault, and then the fault. A function is searched once, so recursion ends. */
  private shortestTrailFrom(first: Hazard): Hazard[] | undefined {
    const searched = [new Set<Unit["body"]>(), new Set<Unit["body"]>()];
    const trails = [{ trail: [first], isCaught: first.spot.isCaught }];
    for (const { trail, isCaught } of trails) {
      const last = trail[trail.length - 1];
      if ("fault" in last) return trail;
      if (searched[Number(isCaught)].has(last.callee.body)) continue;
      searched[Number(isCaught)].add(last.callee.body);
      // In `try { parse(); } catch {}` the error that `parse` makes is garbage like any other.
      for (const hazard of this.hazards.in(last.callee))
        if (isCaught || !hazard.spot.isThrowing)
          trails.push({ trail: [...trail, hazard], isCaught: isCaught || hazard.spot.isCaught });
    }
    return undefined;
  }

  private describe(home: TS.Node, trail: Hazard[]): Problem {
    const { packages } = this.code.project;
    const { name, deed, why, help, cause } = (trail.at(-1) as { fault: Fault }).fault;
    const steps = trail.flatMap(({ spot }) => routeTo(this.code, spot)).map((step) => packages.visiblePlaceOf(step));
    // A published body has no place of its own, and its declaration stands for all of it.
    const places = steps.filter((step, index) => step !== steps[index - 1]);
    const { node, parent } = trail[trail.length - 1].spot;
    // Such a place is the function itself: a declaration, or one that is async or a generator.
    const isWhole = (place: TS.Node): boolean =>
      place.getSourceFile().isDeclarationFile || (node === parent && place === node.origin);
    const ownerOf = (place: TS.Node): string =>
      `'${nameOfFunction((!isWhole(place) && functionAround(place)) || place)}'`;
    const chain = places.slice(1).map((place, index, all): Note => {
      const action = index + 1 < all.length ? `calls ${ownerOf(all[index + 1])}` : deed;
      return { place: placeOf(place), message: `${ownerOf(place)} ${action}.` };
    });
    const shown = cause && packages.visiblePlaceOf(cause);
    if (shown && shown !== places.at(-1))
      chain.push({
        place: placeOf(shown),
        message: name === "allocates" ? "It escapes here." : "It is declared here.",
      });

    const through = places.slice(1).map(ownerOf);
    const subject = through.length > 0 ? `calls ${through.join(", which calls ")}, which ` : "";
    const sentence = `'${nameOfFunction(home)}' is marked @noAllocation, but it ${subject}${deed}${why ? `: ${why}` : ""}.`;
    return { name, message: help ? `${sentence} ${help}` : sentence, place: placeOf(places[0]), chain };
  }
}
