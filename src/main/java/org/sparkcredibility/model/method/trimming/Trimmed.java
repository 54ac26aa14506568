package org.sparkcredibility.model.method.trimming;

/** What the cap applies to. */
public enum Trimmed {
  /** Each period's ratio: Gisler's model I, here with volumes. */
  RATIOS,
  /** Each single claim: Gisler's model II. */
  CLAIMS
}
