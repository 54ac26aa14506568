package org.sparkcredibility.model.wrapper.tariff.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.wrapper.tariff.term.Apart;
import org.sparkcredibility.model.wrapper.tariff.term.Curve;
import org.sparkcredibility.model.wrapper.tariff.term.Interaction;
import org.sparkcredibility.model.wrapper.tariff.term.RatingTerm;
import org.sparkcredibility.model.wrapper.tariff.term.RowSlots;
import org.sparkcredibility.model.wrapper.tariff.term.SlotTotals;
import org.sparkcredibility.model.wrapper.tariff.term.VariancePower;

class StepPenaltyTest {
  @Test
  void twoCurvesInteractAsTheKroneckerProductSays() {
    double[] logs = {0.3, -0.2, 0.5, 0.1};
    Design design =
        Design.of(
            List.of(
                new Interaction(
                    new Curve("x", 0, new double[] {0, 1}, 0, Apart.NONE),
                    new Curve("y", 1, new double[] {0, 1}, 0, Apart.NONE))),
            new VariancePower(1, true),
            false);
    double[] score = new double[5];
    double[] all = DoubleStream.concat(DoubleStream.of(0), DoubleStream.of(logs)).toArray();
    SlotTotals totals = SlotTotals.none(4);
    RatingTerm term = design.blocks().get(0).term();
    Penalty.of(term, totals, design.power())
        .add(
            new TermPass(
                score,
                new Curvature(design),
                new double[5],
                all,
                design.blocks().get(0),
                design.power()),
            0.5);
    // Each curve has 1.05 on the diagonal and -1 beside it.
    assertThat(score[1])
        .isCloseTo(-(1.05 * 1.05 * 0.3 - 1.05 * -0.2 - 1.05 * 0.5 + 0.1) / 0.5, within(1e-12));
    RowSlots row = new RowSlots(1);
    term.place(
        new RiskProfile(
            new RiskProfile.Columns(List.of(), List.of(), List.of("x", "y")),
            new String[0],
            new double[] {0.25, 0.5},
            1),
        null,
        1,
        row);
    assertThat(row.sum(all, 0))
        .isCloseTo(0.75 * (0.3 - 0.2) / 2 + 0.25 * (0.5 + 0.1) / 2, within(1e-12));
  }
}
