// What the passes are told of a world, before anything is known of the module's own objects and constructors.
import type { Surroundings } from "../analysis/surroundings";
import { summaryOf } from "../inline/summary";
import type { World } from "../inline/world";
import type * as IR from "../ir/nodes";

export function plainSurroundings(world: World): Surroundings {
  return {
    constantOf: (node) => writable(world.constantOf(node), world),
    isStable: (node) => world.isStable(node),
    classOf: (node) => world.classOf(node),
    moduleObject: () => undefined,
    shapeOfInstance: () => undefined,
    construct() {
      throw new Error("No instance has a shape here.");
    },
    tableOf: (node) => world.tableOf(node),
    obstacleToCopying(body) {
      const holder: IR.FunctionNode = {
        kind: "Function",
        form: "arrow",
        parameters: [],
        body: [{ kind: "Block", body }],
        isStrict: true,
      };
      const { copyObstacle, frameObstacle } = summaryOf(holder, false);
      return copyObstacle ?? frameObstacle;
    },
    promises: world.checks?.promises ?? world.promises,
  };
}

export function writable(constant: IR.Literal | undefined, world: World): IR.Literal | undefined {
  return world.hasBigintLiterals || typeof constant?.value !== "bigint" ? constant : undefined;
}
