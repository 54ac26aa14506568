package org.sparkcredibility.portfolio.validation;

import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.Mergeable;

/** What became of one table's rows. Each count is kept on its own, so that their sum is a check. */
public final class RowCount implements Mergeable<RowCount> {
  private long read;
  private long used;
  private long merged;
  private long empty;
  private double volumeRead;
  private double moneyRead;
  private double volumeRejected;
  private double moneyRejected;
  private long unreadable;
  private final Findings invalid = new Findings();

  public long read() {
    return read;
  }

  public long used() {
    return used;
  }

  public long merged() {
    return merged;
  }

  public long empty() {
    return empty;
  }

  public long rejected() {
    return invalid.total();
  }

  /** Why rows were rejected. */
  public Findings invalid() {
    return invalid;
  }

  /** The sums of what could be read of volumes and of losses, claims or current premiums. */
  public record Amounts(
      double volumeRead, double volumeRejected, double moneyRead, double moneyRejected) {}

  public Amounts amounts() {
    return new Amounts(volumeRead, volumeRejected, moneyRead, moneyRejected);
  }

  /** The rejected rows whose volume or money is no number, and so is in no sum. */
  public long unreadable() {
    return unreadable;
  }

  public void addRead(int rows, double volume, double money) {
    read += rows;
    volumeRead += volume;
    moneyRead += money;
  }

  public void addUsed(int usedRows, int mergedRows) {
    used += usedRows;
    merged += mergedRows;
  }

  public void addEmpty() {
    empty++;
  }

  public void reject(Rejection rejection) {
    invalid.add(rejection.reason(), rejection::describe);
    volumeRejected += known(rejection.volume());
    moneyRejected += known(rejection.money());
    unreadable += Double.isFinite(rejection.volume() + rejection.money()) ? 0 : 1;
  }

  public static double known(double amount) {
    return Double.isFinite(amount) ? amount : 0;
  }

  @Override
  public void merge(RowCount other) {
    read += other.read;
    used += other.used;
    merged += other.merged;
    empty += other.empty;
    volumeRead += other.volumeRead;
    moneyRead += other.moneyRead;
    volumeRejected += other.volumeRejected;
    moneyRejected += other.moneyRejected;
    unreadable += other.unreadable;
    invalid.merge(other.invalid);
  }
}
