/** Runs `action` with a member replaced, as a spy or a plugin would. */
function withMember(owner, key, descriptor, action) {
  const original = Object.getOwnPropertyDescriptor(owner, key);
  Object.defineProperty(owner, key, descriptor);
  try {
    return action();
  } finally {
    Object.defineProperty(owner, key, original);
  }
}

/** This file is outside the build, so each observation that starts with "intruder" breaks the promise of `wholeProgram`. */
export async function exercise({ load, observe }) {
  const { Account, bill, makeMeter, makeVector, spread } = await load("main.js");
  const honest = () => [
    new Account(100).afterFee(),
    new Account(250).label(),
    bill(makeMeter(2)),
    spread(makeVector(3, 4)),
  ];
  await observe("before any", honest);
  class Named extends Account {
    name = "savings";
  }
  await observe("a subclass that overrides nothing", () => new Named(100).afterFee());

  class Free extends Account {
    fee() {
      return 0;
    }
  }
  const intruders = {
    "a subclass": () => new Free(100).afterFee(),
    "an instance's own method": () => Object.assign(new Account(100), { fee: () => 1 }).afterFee(),
    "a patched prototype": () =>
      withMember(Account.prototype, "fee", { value: () => 2 }, () => new Account(100).afterFee()),
    "a patched getter": () =>
      withMember(Account.prototype, "dollars", { get: () => 3 }, () => new Account(100).label()),
    "an imitation": () => bill({ charge: () => 4 }),
    "a package's instance with its own method": () => spread(Object.assign(makeVector(3, 4), { lengthSq: () => 5 })),
  };
  for (const [label, action] of Object.entries(intruders)) await observe(`intruder, ${label}`, action);
  await observe("after all", honest);
}
