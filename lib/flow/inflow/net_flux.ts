/** Why a net flux through the inflow faces of a box with no open face cannot be. */
export function describeNetFlux(net: number, time: number): string {
  return `boundary: at t = ${Number(time.toPrecision(6))} the "inflow" faces ` +
    `${net > 0 ? "bring in" : "take out"} a net volume of ` +
    `${Number(Math.abs(net).toPrecision(3))} in unit time, but the fluids are incompressible ` +
    `and the box is closed; make a face "open"`;
}
