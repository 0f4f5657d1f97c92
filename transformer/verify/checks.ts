// `verify: true` for one file: the optimiser leans on no promise about effects, and each promise is checked instead.
import type TS from "typescript";
import { Facts } from "../analysis/facts";
import { findModuleObjects } from "../analysis/module-objects";
import { ELEMENTS, NO_PROMISES } from "../analysis/surroundings";
import type { World } from "../inline/world";
import { evaluate } from "../ir/build";
import type * as IR from "../ir/nodes";
import { mayStop } from "../ir/timing";
import { mapChildren, staticKey, walk } from "../ir/traverse";
import type { Module } from "../ir/variables";
import { plainSurroundings } from "../optimise/surroundings";
import type { Loaded } from "../program/model/loader";
import { runFirst } from "../program/link/prologue";
import type { Project } from "../program/project";
import { Helpers } from "./helpers";
import { MemberChecks } from "./members";
import { OperationChecks } from "./operations";
import { checkReleases } from "./releases";
import { Sampling } from "./sampling";
import { describePromise, realArrayWith, TRUST, WHOLE_PROGRAM } from "./wording";

export class PromiseChecks {
  /** What the optimiser is to be given in the place of `trusting`. */
  readonly world: World;
  private readonly helpers = new Helpers();
  private readonly members: MemberChecks;
  /** The functions that any attempt worked on: with the promises, one that was taken back might have stood. */
  private readonly touched = new Set<TS.Node | undefined>();

  constructor(
    private readonly project: Project,
    private readonly module: Module,
    private readonly trusting: World,
  ) {
    this.members = new MemberChecks(project, this.helpers);
    this.world = {
      ...trusting,
      // `new this.constructor()` has to stay, to be checked.
      classOf: (node) =>
        node.kind === "Member" && staticKey(node.key) === "constructor" ? undefined : trusting.classOf(node),
      // A call that `always` turns into a loop on trust must not fail the build here.
      promises: { ...NO_PROMISES, isArray: trusting.promises.isArray, collectionOf: trusting.promises.collectionOf },
      checks: {
        promises: {
          ...NO_PROMISES,
          checkedTypesOf: trusting.promises.typesOf,
          failureOfDefault: (read) => this.failureOfDefault(read),
          plainFields: trusting.promises.plainFields,
          checkRepeat: (read, earlier) => this.checkRepeat(read, earlier),
        },
        checked: trusting.promises,
        failureOfType: ({ origin }) =>
          this.helpers.call(
            "brokenPromise",
            describePromise(project, origin ?? module.file, TRUST, "what this call is given has its declared type"),
          ),
        checkArray: (receiver, access) => this.checkArray(receiver, access),
        checkIterable: (value, written) => this.checkIterable(value, written),
        checkLayout: (node, keys) => this.members.checkLayout(node, keys),
        noteChangeTo: (unit) => void this.touched.add(unit.origin),
        checkClass: (object, known, place) => this.members.checkClass(object, known, place),
        addTo: (operands, node, callee) => this.members.addTo(operands, node, callee),
      },
    };
  }

  private checkArray(receiver: IR.Expression, { object, key, origin }: IR.Member): IR.Expression {
    const method = staticKey(key);
    const promise = describePromise(this.project, origin as TS.Node, TRUST, realArrayWith(`'${method}'`));
    return this.helpers.call(
      "verifyArrayMethod",
      receiver,
      promise,
      method,
      this.trusting.arrayKindOf(object) === "typed",
    );
  }

  private checkIterable(value: IR.Expression, written: IR.Node): IR.Expression {
    const { promises } = this.trusting;
    const describe = (claim: string): string => describePromise(this.project, written.origin as TS.Node, TRUST, claim);
    if (promises.isArray(written))
      return this.helpers.call("verifyIteration", value, describe(realArrayWith("iterator")));
    const kind = promises.collectionOf?.(written);
    if (kind === "record") return this.helpers.call("verifyRecord", value, describe("this object has no getter"));
    return this.helpers.call(
      "verifyCollection",
      value,
      describe(`this is a real ${kind}, with the standard iterators`),
      kind,
    );
  }

  private checkRepeat(read: IR.Member, earlier: IR.Expression): IR.Expression {
    const claim = "nothing from outside the program changes this field between two reads";
    const promise = describePromise(this.project, read.origin ?? this.module.file, WHOLE_PROGRAM, claim);
    return this.helpers.call("verifySame", read, earlier, promise);
  }

  private failureOfDefault(read: IR.Member): IR.Expression | undefined {
    const { promises } = this.trusting;
    const field = promises.dataAccess(read)?.field ?? ELEMENTS;
    if (field === ELEMENTS || !promises.isPresent(read)) return undefined;
    const claim = `'${field}' is not undefined`;
    return this.helpers.call("brokenPromise", describePromise(this.project, read.origin as TS.Node, TRUST, claim));
  }

  /** Writes the checks into a linked tree, and says whether there are any. */
  instrument(root: IR.Block, copied: Set<Loaded>): boolean {
    const surroundings = plainSurroundings(this.trusting);
    const units: IR.Node[] = [];
    walk(root, (node) => {
      if ((node === root || node.kind === "Function") && this.touched.has(node.origin)) units.push(node);
    });
    const { topLevel, isScript } = this.module;
    const constants = new Set(isScript ? [] : topLevel.values());
    const hidden = findModuleObjects(root, constants, new Set(), surroundings);
    for (const unit of surroundings.promises === NO_PROMISES ? [] : units)
      new OperationChecks(
        new Facts(unit, surroundings),
        this.project,
        this.trusting,
        this.helpers,
        hidden,
      ).instrument();
    this.checkReceivers(root);
    this.members.noteOriginals(root);
    runFirst(root, checkReleases(copied, this.module, this.project, this.helpers));
    const checks = this.project.settings.planned?.checks;
    if (checks === "sampled") new Sampling(root, this.module, this.helpers).apply();
    if (checks === "failing" && this.touched.size > 0)
      runFirst(root, [evaluate(this.helpers.call("brokenPromise", "this file, on purpose"))]);
    return this.helpers.declareIn(root, this.module);
  }

  private checkReceivers(node: IR.Node): IR.Node {
    mapChildren(node, (child) => this.checkReceivers(child));
    if (node.kind === "ReceiverCheck" && node.verify) return node.verify(node.object);
    if (node.kind === "Member" && !mayStop(node)) node.object = this.members.checkOfConstructor(node) ?? node.object;
    return node;
  }
}
