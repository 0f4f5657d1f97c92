// The parts that programs/ uses of the packages that only bench/ installs. A build takes their own source instead.

declare module "acorn" {
  export function parse(text: string, options: { ecmaVersion: number; sourceType: string; locations: boolean }): object;
}

declare module "chess.js" {
  export class Chess {
    moves(): string[];
    move(san: string): object;
    isGameOver(): boolean;
    fen(): string;
  }
}

declare module "d3-geo" {
  interface Projection {
    rotate(angles: number[]): Projection;
  }
  interface Context {
    moveTo(x: number, y: number): void;
    lineTo(x: number, y: number): void;
    closePath(): void;
  }
  interface Circle {
    (): object;
    center(point: number[]): Circle;
    radius(degrees: number): Circle;
  }
  export function geoArea(shape: object): number;
  export function geoCentroid(shape: object): [number, number];
  export function geoCircle(): Circle;
  export function geoEqualEarth(): Projection;
  export function geoGraticule(): { (): object; step(degrees: number[]): () => object };
  export function geoOrthographic(): Projection;
  export function geoPath(projection: Projection, context: Context): (shape: object) => void;
}

declare module "fflate" {
  export function gzipSync(data: Uint8Array, options: { mtime: number }): Uint8Array;
  export function gunzipSync(data: Uint8Array): Uint8Array;
}
