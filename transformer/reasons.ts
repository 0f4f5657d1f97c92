// Every reason we give. A code keeps its meaning for good: programs filter on it.
import type TS from "typescript";

export const CODES = {
  badOption: 9900001,
  badMarker: 9900002,
  danglingMarker: 9900003,
  conflictingMarkers: 9900004,
  needsProgramTransform: 9900005,
  reportNotWritten: 9900006,
  nothingReached: 9900007,

  recursive: 9900010,
  suspends: 9900011,
  dynamicScope: 9900012,
  reassigned: 9900013,
  overridden: 9900014,
  unknownCallee: 9900015,
  noBody: 9900016,
  alwaysOnNever: 9900017,
  needsOwnFrame: 9900018,
  unsupportedPosition: 9900019,
  unreachableName: 9900020,
  unsupportedSyntax: 9900021,
  tooDeep: 9900022,
  tooLarge: 9900023,
  unreadableBody: 9900024,
  laterTool: 9900028,
  foreignSyntax: 9900029,

  notVisible: 9900030,
  notPublishable: 9900031,

  unknownTurns: 9900060,
  tooManyTurns: 9900061,
  notUnrollable: 9900062,

  allocates: 9900070,
  unseenCall: 9900071,

  internalFault: 9900099,

  markedAlways: 9900100,
  worthIt: 9900101,
  noLarger: 9900102,
  everyCall: 9900103,
  debugBuild: 9900104,
  objectVanishes: 9900105,
  melted: 9900106,
  loopedMethod: 9900109,
  markedNever: 9900110,
  notOptimizing: 9900111,
  coldPath: 9900112,
  notWorthIt: 9900113,
  callerTooLarge: 9900114,
  larger: 9900115,
  objectIsNeeded: 9900116,
  keepsDataAlive: 9900117,
  readByShape: 9900118,
  overBudget: 9900119,
  notMelted: 9900120,

  openClass: 9900140,
  unlistedPackage: 9900141,
  functionValue: 9900142,
  unknownClass: 9900143,
  passedOver: 9900144,
  callIsGone: 9900145,

  returned: 9900150,
  stored: 9900151,
  passed: 9900152,
  captured: 9900153,
  usedWhole: 9900154,
  notTakenApart: 9900155,
  iterates: 9900156,

  specialized: 9900160,
  nothingKnown: 9900161,
  tooManyCopies: 9900162,

  ignoredMarker: 9900190,
  stalePlan: 9900191,
  notBundled: 9900192,
  startsUndefined: 9900195,
} as const;

export type ReasonName = keyof typeof CODES;

export interface Place {
  file: TS.SourceFile;
  start: number;
  length: number;
}

export interface Reason {
  name: ReasonName;
  /** A clause that follows "Cannot inline 'f': " or stands alone in the report. */
  text: string;
  /** Where the obstacle is. */
  cause?: TS.Node;
  wayOut?: string;
}

const KEEP_THE_CALL = "Mark the call /* @inline never */ to keep it.";

export function because(name: ReasonName, text: string, cause?: TS.Node, wayOut = KEEP_THE_CALL): Reason {
  return { name, text, cause, wayOut };
}

/** An error for the user, before it takes TypeScript's form. */
export interface Problem {
  name: ReasonName;
  message: string;
  place?: Place;
  related?: Note;
  /** Further places, in the order in which to read them. */
  chain?: Note[];
}

export interface Note {
  place: Place;
  message: string;
}

export function placeOf(node: TS.Node): Place {
  const file = node.getSourceFile();
  const named = (node as TS.NamedDeclaration).name;
  const shown = named && "body" in node ? named : node;
  const start = shown.getStart(file);
  return { file, start, length: shown.end - start };
}

export function problemAt(node: TS.Node, name: ReasonName, message: string): Problem {
  return { name, message, place: placeOf(node) };
}
