// Judges the physics of case.toml. The golden, which `bless` writes, guards all other numbers.
export default {
  // Each run may change keys, as in `fine: { set: ["domain.cell=0.1 mm"] }`.
  runs: { quick: { main: {} } },

  check(judge, { main }) {
    // Rows of series.csv. There are also main.bodies and main.events.
    const [first, last] = [main.series[0], main.series.at(-1)];

    judge.check("Volume at the end", last.volume + last.lost_volume, {
      reference: first.volume,
      within: 1e-4,
      source: "Both fluids are incompressible",
    });
    judge.check("Share of the volume that was corrected", last.volume_correction / first.volume, {
      below: 0.05,
      source: "Exact advection needs no correction",
    });

    // Add what you know of this flow, from theory or from an experiment:
    // judge.check("Final speed", last.velocity_y, { reference: 0.2, within: 0.05, source: "..." });

    judge.outline(main);
  },
};
