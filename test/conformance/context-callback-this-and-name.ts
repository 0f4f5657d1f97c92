// A callback moved into the body could lose the caller's this and arguments, or gain a name from a temporary.
// expect: inlined wrapAction, namesOf
/* @inline always */
function wrapAction(action: () => string) {
  return {
    title: "wrapper",
    run(_extra: string) {
      return action();
    },
  };
}

/* @inline always */
function namesOf(action: () => void) {
  const local = () => {};
  return [action.name, action.name.length, local.name];
}

const page = {
  title: "page",
  render(_first: string) {
    return wrapAction(() => `${this.title} ${arguments[0]}`).run("inner");
  },
};

const local = "taken";
console.log(page.render("outer"));
console.log(
  namesOf(() => {}),
  namesOf(function () {
    return local;
  }),
  local,
);

export {};
