export async function exercise({ load, attempt }) {
  const { orders, uses } = await load("uses.js");
  for (const [label, use] of Object.entries(uses)) {
    for (const order of orders) {
      const notes = [];
      const note = (value) => (notes.push(value), value);
      await attempt(`${label} ${order.id}`, () => [use(order, note), notes]);
    }
  }
}
