export interface Vector {
  x: number;
  y: number;
}

export const vector = (x: number, y: number): Vector => ({ x, y });
export const add = (a: Vector, b: Vector): Vector => vector(a.x + b.x, a.y + b.y);
export const subtract = (a: Vector, b: Vector): Vector => vector(a.x - b.x, a.y - b.y);
export const scale = (a: Vector, factor: number): Vector => vector(a.x * factor, a.y * factor);
export const dot = (a: Vector, b: Vector): number => a.x * b.x + a.y * b.y;
export const length = (a: Vector): number => Math.sqrt(dot(a, a));
