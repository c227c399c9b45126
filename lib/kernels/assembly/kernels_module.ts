// Every kernel does the part [start, end) of a job, and gives the same bits however it is split.
export { describeElements, spreadElements } from "./patch";
export { guessIndicator, relaxIndicator } from "./indicator";
