package org.sparkcredibility.model.wrapper.tariff;

import java.util.List;
import org.sparkcredibility.job.Setting;

/**
 * Registers each kind of {@link RatingTerm}: the key that lists its columns, how they are read, and
 * the survey that makes the term. A stored model names a kind as {@link Setting#word} spells it.
 */
@SuppressWarnings("ImmutableEnumChecker") // The surveyors are method references.
public enum TermKind {
  ORDINARY("tariff.factors", Reading.TEXT, OrdinaryFactor.class, OrdinaryFactor::survey),
  NUMERIC("tariff.numeric", Reading.NUMBER, NumericFactor.class, NumericFactor.SizeAndRange::new),
  CREDIBLE("tariff.credible", Reading.TEXT, CredibleFactor.class, CredibleFactor::survey),
  CURVE("tariff.curves", Reading.NUMBER, Curve.class, CurveSeen::new);

  /** How a column's cells are read. */
  enum Reading {
    TEXT,
    NUMBER
  }

  /** Starts the survey of a column. */
  private interface Surveyor {
    ValuesSeen start(ListedColumn listed);
  }

  private final String key;
  private final Reading reading;
  private final Class<? extends RatingTerm> type;
  private final Surveyor surveyor;

  TermKind(String key, Reading reading, Class<? extends RatingTerm> type, Surveyor surveyor) {
    this.key = key;
    this.reading = reading;
    this.type = type;
    this.surveyor = surveyor;
  }

  /** The record that it is stored as. */
  public Class<? extends RatingTerm> type() {
    return type;
  }

  Setting<List<String>> setting() {
    return Setting.names(key);
  }

  Reading reading() {
    return reading;
  }

  ValuesSeen survey(ListedColumn listed) {
    return surveyor.start(listed);
  }
}
