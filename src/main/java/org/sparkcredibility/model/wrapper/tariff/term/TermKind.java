package org.sparkcredibility.model.wrapper.tariff.term;

import java.util.List;
import java.util.function.Function;
import org.sparkcredibility.job.Setting;

/**
 * Registers each kind of {@link RatingTerm}: the key that lists its columns, how they are read, and
 * the survey that makes the term. A stored model names a kind as {@link Setting#word} spells it.
 */
@SuppressWarnings("ImmutableEnumChecker") // The surveyors are method references.
public enum TermKind {
  ORDINARY("tariff.factors", Reading.TEXT, OrdinaryFactor.class, LevelsSeen::new),
  NUMERIC("tariff.numeric", Reading.NUMBER, NumericFactor.class, NumericFactor.SizeAndRange::new),
  CREDIBLE("tariff.credible", Reading.TEXT, CredibleFactor.class, LevelsSeen::new),
  CURVE("tariff.curves", Reading.NUMBER_OR_BLANK, Curve.class, CurveSeen::new),
  BANDS("tariff.bands", Reading.NUMBER_OR_BLANK, Bands.class, CurveSeen::new),
  /** A column of {@code bands} for which the job states an order. */
  ORDERED("tariff.bands", Reading.TEXT, OrderedFactor.class, LevelsSeen::new);

  /** How a column's cells are read. */
  public enum Reading {
    TEXT,
    NUMBER,
    NUMBER_OR_BLANK
  }

  private final String key;
  private final Reading reading;
  private final Class<? extends RatingTerm> type;
  private final Function<ListedColumn, ValuesSeen> surveyor;

  TermKind(
      String key,
      Reading reading,
      Class<? extends RatingTerm> type,
      Function<ListedColumn, ValuesSeen> surveyor) {
    this.key = key;
    this.reading = reading;
    this.type = type;
    this.surveyor = surveyor;
  }

  /** The record that a term of this kind is stored as. */
  public Class<? extends RatingTerm> type() {
    return type;
  }

  public Setting<List<String>> setting() {
    return Setting.names(key);
  }

  public Reading reading() {
    return reading;
  }

  ValuesSeen survey(ListedColumn listed) {
    return surveyor.apply(listed);
  }
}
