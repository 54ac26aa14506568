package org.sparkcredibility.output;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.adjust.FittedAdjustments;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.portfolio.validation.PeriodRules;
import org.sparkcredibility.run.fit.FittedModel;
import org.sparkcredibility.run.fit.ModelSpec;
import org.sparkcredibility.run.fit.OwnMeanFormula;
import org.sparkcredibility.run.fit.SegmentFit;
import org.sparkcredibility.run.renewal.OffBalance;
import org.sparkcredibility.run.renewal.PastRenewal;

/** A stored model: {@code tariffs.json}, in the format that {@code model.json} states. */
public final class StoredModel {
  static final String MANIFEST = "model.json";
  static final String FORMULAE = "tariffs.json";
  private static final String RENEWAL = "renewal";

  private StoredModel() {}

  /**
   * All that scoring takes from a fit.
   *
   * @param derived the SQL of its derived columns, by block and name
   * @param job as the result records it, in nested maps
   * @param renewal null if it set no rates
   */
  public record Contents(
      FittedModel fitted,
      Map<String, Map<String, String>> derived,
      Map<String, Object> job,
      @Nullable PastRenewal renewal) {}

  /** What the two files of a stored model hold. */
  record Files(JsonNode manifest, Contents contents) {}

  /** The optional entry {@code renewal}. */
  record StoredRenewal(Map<String, Object> settings, List<SegmentFactor> offBalances) {}

  record SegmentFactor(List<String> segment, OffBalance offBalance) {}

  record Stored(
      String method,
      Map<String, Object> settings,
      Map<String, Map<String, String>> derived,
      List<Key> segmentColumns,
      PeriodRules periods,
      boolean weighted,
      FittedAdjustments adjustments,
      List<Entry> segments) {}

  /** A segment column, whose type is in Spark's JSON notation. */
  record Key(String name, String type) {}

  record Entry(
      List<String> segment,
      boolean thin,
      @Nullable Double mean,
      Map<String, Object> parameters,
      @JsonProperty("tariff") JsonNode formula) {}

  /** The content of {@code tariffs.json}. */
  record Written(
      @JsonUnwrapped Stored model,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable StoredRenewal renewal) {}

  /**
   * What stores a model with a result.
   *
   * @param carriedForward for {@code score}, whether it priced a later period than the fit did
   */
  public static Contribution contribution(Contents contents, @Nullable Boolean carriedForward) {
    ModelSpec model = contents.fitted().model();
    Map<String, Object> manifest =
        new HashMap<>(Map.of("method", model.name(), "settings", model.settings()));
    if (carriedForward != null) {
      manifest.put(StoredResult.CARRIED_FORWARD, carriedForward);
    }
    PastRenewal past = contents.renewal();
    StoredRenewal renewal =
        past == null
            ? null
            : new StoredRenewal(
                past.settings(),
                past.offBalances().entrySet().stream()
                    .map(own -> new SegmentFactor(own.getKey().values(), own.getValue()))
                    .toList());
    byte[] formulae =
        Json.bytes(new Written(of(contents.fitted(), contents.derived()), renewal), false);
    return new Contribution.Finished(Map.of(), Map.of(FORMULAE, formulae), manifest, "");
  }

  private static @Nullable PastRenewal renewal(@Nullable JsonNode entry)
      throws JsonProcessingException {
    if (entry == null) {
      return null;
    }
    StoredRenewal stored = Json.MAPPER.treeToValue(entry, StoredRenewal.class);
    Map<Segment, OffBalance> factors = new TreeMap<>();
    stored.offBalances().forEach(own -> factors.put(new Segment(own.segment()), own.offBalance()));
    return new PastRenewal(stored.settings(), factors);
  }

  static Stored of(FittedModel fittedModel, Map<String, Map<String, String>> derived) {
    List<Entry> entries = new ArrayList<>();
    for (SegmentFit fit : fittedModel.segments()) {
      entries.add(
          new Entry(
              fit.segment().values(),
              fit.isThin(),
              fit.mean(),
              fit.parameters().values(),
              Json.MAPPER.valueToTree(fit.solution().formula())));
    }
    return new Stored(
        fittedModel.model().name(),
        fittedModel.model().settings(),
        derived,
        fittedModel.keys().segments().stream()
            .map(key -> new Key(key.name(), key.type().json()))
            .toList(),
        fittedModel.periodRules(),
        fittedModel.weighted(),
        fittedModel.adjustments(),
        entries);
  }

  static Files read(Path folder, String shown, Configuration hadoop) {
    try {
      byte[] manifestBytes = bytes(folder, MANIFEST, hadoop);
      JsonNode manifest = Json.MAPPER.readTree(manifestBytes);
      int format = manifest.path("format").asInt();
      if (format > Product.FORMAT) {
        throw new InvalidJobException(
            "The model in %s has format %d, from release %s. Release %s reads formats up to %d; upgrade."
                .formatted(
                    shown,
                    format,
                    manifest.path("version").asText(),
                    Product.version(),
                    Product.FORMAT));
      }
      String command = manifest.path("command").asText();
      if (!command.equals("fit") && !command.equals("score")) {
        throw new InvalidJobException(
            "%s is the result of %s, which stores no model; use that of fit."
                .formatted(shown, command));
      }
      byte[] formulae = bytes(folder, FORMULAE, hadoop);
      requireUnchanged(manifest, MANIFEST, manifestBytes, shown);
      requireUnchanged(manifest, FORMULAE, formulae, shown);
      ObjectNode stored = Json.MAPPER.readValue(formulae, ObjectNode.class);
      if (format < 2) {
        FormatOne.migrate(stored);
      }
      if (format < 3) {

        FormatTwo.migrate(stored);
      }
      if (format < 4) {
        FormatThree.migrate(stored);
      }
      PastRenewal renewal = renewal(stored.remove(RENEWAL));
      Stored model = Json.MAPPER.treeToValue(stored, Stored.class);
      JsonNode job = manifest.path("job");
      return new Files(
          manifest,
          new Contents(
              fittedModel(model),
              model.derived(),
              job.isObject() ? Json.MAPPER.convertValue(job, new TypeReference<>() {}) : Map.of(),
              renewal));
    } catch (JsonProcessingException | FileNotFoundException | ChecksumException e) {
      throw new InvalidJobException("The model in " + shown + " is damaged: " + e.getMessage(), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] bytes(Path folder, String name, Configuration hadoop) throws IOException {
    try (InputStream in = folder.getFileSystem(hadoop).open(new Path(folder, name))) {
      return in.readAllBytes();
    }
  }

  private static void requireUnchanged(JsonNode manifest, String name, byte[] bytes, String shown) {
    if (!Checksums.match(manifest, name, bytes)) {
      throw new InvalidJobException(
          "The model in %s is damaged or was edited: %s does not have the checksum that was stored with it. Restore it, or fit again."
              .formatted(shown, name));
    }
  }

  static FittedModel fittedModel(Stored stored) throws JsonProcessingException {
    ModelSpec model = ModelSpec.of(stored.method(), stored.settings());
    List<SegmentFit> fits = new ArrayList<>();
    for (Entry entry : stored.segments()) {
      Type type = entry.thin() ? OwnMeanFormula.class : model.method().formulaType();
      PremiumFormula formula =
          Json.MAPPER.treeToValue(entry.formula(), Json.MAPPER.constructType(type));
      fits.add(
          new SegmentFit(
              new Segment(entry.segment()),
              entry.mean(),
              Solution.of(formula, new TableRow(entry.parameters()))));
    }
    List<KeyColumn> segments =
        stored.segmentColumns().stream()
            .map(key -> new KeyColumn(key.name(), DataType.fromJson(key.type()), false))
            .toList();
    return new FittedModel(
        model,
        new Keys(segments, List.of(), List.of()),
        stored.periods(),
        stored.weighted(),
        stored.adjustments(),
        fits);
  }
}
