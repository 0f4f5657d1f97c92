// Plays n half-moves of a game, each drawn from the legal moves in algebraic notation.
import { Chess } from "chess.js";

export function run(n: number): number {
  const game = new Chess();
  let checksum = 1;
  for (let ply = 0; ply < n && !game.isGameOver(); ply++) {
    const moves = game.moves();
    checksum = (Math.imul(checksum, 1664525) + moves.length) >>> 0;
    game.move(moves[(checksum >>> 8) % moves.length]);
  }
  const position = game.fen();
  for (let i = 0; i < position.length; i++) checksum = (Math.imul(checksum, 31) + position.charCodeAt(i)) | 0;
  return checksum;
}
