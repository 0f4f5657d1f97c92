// Written out by hand.
interface User {
  id: number;
  age: number | null;
  plan: { seats: number } | undefined;
}

const users: User[] = [];
for (let i = 0; i < 256; i++)
  users.push({
    id: i,
    age: i % 7 === 0 ? null : 10 + ((i * 11) % 60),
    plan: i % 5 === 0 ? undefined : { seats: i % 9 },
  });

export function run(n: number): number {
  let sum = 0;
  for (let i = 0; i < n; i++) {
    const { age, plan } = users[i & 255];
    const cents =
      age == null ? -1 : age < 18 ? -2 : (age > 60 ? 8 : 12) * (plan != null && plan.seats > 0 ? plan.seats : 1);
    sum = (sum + cents) | 0;
  }
  return sum;
}
