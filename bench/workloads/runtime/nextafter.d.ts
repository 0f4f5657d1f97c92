declare module "nextafter" {
  export default function nextafter(from: number, towards: number): number;
}
