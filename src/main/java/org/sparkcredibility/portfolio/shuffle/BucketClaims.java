package org.sparkcredibility.portfolio.shuffle;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.portfolio.codec.BucketPeriods;
import org.sparkcredibility.portfolio.codec.ByteSink;
import org.sparkcredibility.portfolio.codec.ByteSource;
import org.sparkcredibility.portfolio.codec.ByteTable;
import org.sparkcredibility.portfolio.codec.Chunk;
import org.sparkcredibility.portfolio.codec.PackedKey;
import org.sparkcredibility.portfolio.codec.PairTable;
import org.sparkcredibility.portfolio.codec.RowCodec;
import org.sparkcredibility.portfolio.validation.InputAudit;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Layout;
import org.sparkcredibility.portfolio.validation.Rejection;
import org.sparkcredibility.portfolio.validation.TableLayout;

/** The claims of one bucket, each matched to its observation once all the exposure has come. */
final class BucketClaims {
  static final int SEVERAL = -2;

  final BucketRows matched;

  private final Bucket bucket;
  private final Layout layout;
  private final TableLayout table;
  private final InputAudit audit;
  private final RowCodec row;
  private final int date;
  private final BucketPeriods periods = new BucketPeriods();
  private final List<Integer> exposurePeriod = new ArrayList<>();
  private @Nullable Exposure exposure;

  /** Finds an observation by the keys that the claims have, and their period if they have one. */
  private record Exposure(
      ByteTable keys,
      Map<Period, Integer> periods,
      PairTable observations,
      @Nullable Terms terms) {}

  BucketClaims(Bucket bucket, Layout layout, TableLayout table, InputAudit audit) {
    this.bucket = bucket;
    this.layout = layout;
    this.table = table;
    this.date = table.measure(Role.DATE);
    this.audit = audit;
    this.row = new RowCodec(table, periods);
    this.matched = new BucketRows(table);
  }

  /** Matches a chunk of the claims' records to their observations. */
  void add(byte[] bytes, Rejections orphans) {
    if (exposure == null) {
      exposure = indexExposure();
    }

    ByteSource in = new ByteSource(bytes, Chunk.BODY);
    int before = matched.count;
    while (in.hasMore()) {
      row.read(bytes, in);
      int owner = exposure.keys().find(bytes, row.keyFrom, row.keyTo);
      int own = row.period;
      if (own == exposurePeriod.size()) {
        exposurePeriod.add(
            !table.has(Role.PERIOD)
                ? 0
                : exposure.periods().getOrDefault(periods.all().get(own), -1));
      }
      int when = exposurePeriod.get(own);
      Terms terms = exposure.terms();
      int found =
          owner < 0 || when < 0
              ? PairTable.ABSENT
              : terms != null
                  ? terms.holding(owner, row.measures[date])
                  : exposure.observations().get(owner, when);
      int i = terms != null && found >= 0 ? bucket.terms.time[found] : found;
      if (i < 0) {
        orphans.add(
            orphan(
                PackedKey.texts(bytes, row.keyFrom, table.keys().packed()),
                periods.all().get(own),
                i == SEVERAL));
      } else {
        int contract = bucket.observations.contract[i];
        int claim = matched.add(contract, i, row);
        matched.term[claim] = terms == null ? 0 : terms.placeInObservation(found);
        if (row.hasCurrency()) {
          row.noteCurrencies(bucket.key(contract).segment(), audit);
        }
      }
    }
    audit.claims().addUsed(matched.count - before, 0);
  }

  private Exposure indexExposure() {
    Exposure index = new Exposure(new ByteTable(), new HashMap<>(), new PairTable(), null);
    int[] whens =
        bucket.periods.all().stream()
            .mapToInt(
                period -> index.periods().computeIfAbsent(period, unused -> index.periods().size()))
            .toArray();
    List<KeyColumn> columns = layout.keys().packed();
    ByteTable contracts = bucket.contracts;
    ByteSink key = new ByteSink();
    int[] owners = new int[contracts.size()];
    for (int j = 0; j < owners.length; j++) {
      key.clear();
      for (int place : layout.claimKeys()) {
        int from = PackedKey.end(contracts.array(), contracts.start(j), columns.subList(0, place));
        int to = PackedKey.end(contracts.array(), from, columns.subList(place, place + 1));
        key.putRaw(contracts.array(), from, to - from);
      }
      owners[j] = index.keys().intern(key.array(), 0, key.size());
    }
    int[] contractOf = bucket.observations.contract;
    if (date >= 0) {
      return new Exposure(
          index.keys(),
          index.periods(),
          index.observations(),
          new Terms(bucket.terms, layout.input(), owners, index.keys().size()));
    }
    int[] times = bucket.observations.time;
    Comparator<Integer> order = bucket.periods.order();
    boolean byPeriod = layout.claimsHavePeriods();
    boolean aged = layout.input().has(Role.AGE);
    for (int i = 0; i < bucket.observations.count; i++) {
      int owner = owners[contractOf[i]];
      int when = byPeriod ? whens[times[i]] : 0;
      int earlier = index.observations().get(owner, when);
      if (earlier == PairTable.ABSENT) {
        index.observations().put(owner, when, i);
      } else if (earlier >= 0 && contractOf[earlier] != contractOf[i]) {
        index.observations().put(owner, when, SEVERAL);
      } else if (earlier >= 0
          && aged
          && (bucket.unvalued.get(i) == bucket.unvalued.get(earlier)
              ? order.compare(times[i], times[earlier]) > 0
              : bucket.unvalued.get(earlier))) {
        // In a triangle, single claims are as of the latest age that has a loss.
        index.observations().put(owner, when, i);
      }
    }
    return index;
  }

  private Rejection orphan(List<String> keys, Period when, boolean several) {
    double size = row.measures[0];
    Map<String, String> cells = new LinkedHashMap<>();
    for (int k = 0; k < keys.size(); k++) {
      cells.put(table.keyCells().get(k).name(), keys.get(k));
    }
    table.all(Role.PERIOD).forEach(column -> cells.put(column.name(), when.label()));
    table
        .all(Role.DATE)
        .forEach(
            column ->
                cells.put(
                    column.name(), LocalDate.ofEpochDay((long) row.measures[date]).toString()));
    cells.put(table.measures().get(0).name(), Cell.plain(size));
    String reason =
        several
            ? "the claim fits several segments or levels; add their columns to the claims"
            : date >= 0
                ? "the claim lies in no term of its contract that has volume"
                : "the claim has no exposure: no volume for its contract"
                    + (!table.has(Role.PERIOD) ? "" : " and period");
    return new Rejection(table.name(), reason, cells, 1, size);
  }

  void clear() {
    matched.count = 0;
    exposure = null;
    periods.clear();
    exposurePeriod.clear();
  }
}
