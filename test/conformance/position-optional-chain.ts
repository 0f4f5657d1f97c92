// An argument or index in an optional chain could run although the chain stops, or the method could lose its receiver.
// expect: inlined ticket
let issued = 0;
function ticket(): number {
  issued++;
  console.log("ticket", issued);
  return issued % 2;
}
interface Desk {
  id: string;
  slots: string[];
  serve(n: number): string;
  spare?(n: number): string;
}
const open: Desk = {
  id: "d",
  slots: ["a", "b"],
  serve(n) {
    return this.id + n;
  },
};
const staffed: Desk = {
  ...open,
  id: "s",
  spare(n) {
    return this.id + "?" + n;
  },
};
for (const desk of [open, null, staffed, undefined]) {
  console.log(desk?.serve(/* @inline always */ ticket()).length);
  console.log(desk?.slots[/* @inline always */ ticket()]);
  console.log(desk?.spare?.(/* @inline always */ ticket()));
}
console.log(issued);
export {};
