package org.sparkcredibility.io.result;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.engine.Model;
import org.sparkcredibility.engine.SegmentFit;
import org.sparkcredibility.engine.Tariffs;
import org.sparkcredibility.engine.ThinTariff;
import org.sparkcredibility.io.ResultFolder;
import org.sparkcredibility.io.Secrets;
import org.sparkcredibility.method.Cells;
import org.sparkcredibility.method.Solution;
import org.sparkcredibility.method.Tariff;
import org.sparkcredibility.portfolio.KeyColumn;
import org.sparkcredibility.portfolio.Keys;
import org.sparkcredibility.portfolio.Segment;

/** Format 1 of a stored model: {@code tariffs.json}, under the version in {@code model.json}. */
public final class StoredModel {
  static final String MANIFEST = "model.json";
  static final String TARIFFS = "tariffs.json";

  private StoredModel() {}

  record Stored(
      String method,
      Map<String, Object> settings,
      List<Key> segmentColumns,
      boolean weighted,
      List<Entry> segments) {}

  /** The type is in Spark's JSON notation. */
  record Key(String name, String type) {}

  record Entry(
      List<String> segment,
      boolean thin,
      @Nullable Double mean,
      Map<String, Object> parameters,
      JsonNode tariff) {}

  static Stored of(Tariffs tariffs) {
    List<Entry> entries = new ArrayList<>();
    for (SegmentFit fit : tariffs.segments()) {
      entries.add(
          new Entry(
              fit.segment().values(),
              fit.isThin(),
              fit.mean(),
              fit.parameters().values(),
              Json.MAPPER.valueToTree(fit.solution().tariff())));
    }
    return new Stored(
        tariffs.model().name(),
        tariffs.model().settings(),
        tariffs.keys().segments().stream()
            .map(key -> new Key(key.name(), key.type().json()))
            .toList(),
        tariffs.weighted(),
        entries);
  }

  public static Tariffs read(String path, Configuration hadoop) {
    Path folder = ResultFolder.readable(path, hadoop);
    String shown = Secrets.mask(path);
    try {
      JsonNode manifest = read(new Path(folder, MANIFEST), hadoop, JsonNode.class);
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
      return tariffs(read(new Path(folder, TARIFFS), hadoop, Stored.class));
    } catch (JsonProcessingException | FileNotFoundException | ChecksumException e) {
      throw new InvalidJobException("The model in " + shown + " is damaged: " + e.getMessage(), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static <T> T read(Path file, Configuration hadoop, Class<T> type) throws IOException {
    try (InputStream in = file.getFileSystem(hadoop).open(file)) {
      return Json.MAPPER.readValue(in, type);
    }
  }

  private static Tariffs tariffs(Stored stored) throws JsonProcessingException {
    Model model = Model.of(stored.method(), stored.settings());
    List<SegmentFit> fits = new ArrayList<>();
    for (Entry entry : stored.segments()) {
      Class<? extends Tariff> type = entry.thin() ? ThinTariff.class : model.method().tariffType();
      Tariff tariff = Json.MAPPER.treeToValue(entry.tariff(), type);
      fits.add(
          new SegmentFit(
              new Segment(entry.segment()),
              entry.mean(),
              Solution.of(tariff, new Cells(entry.parameters()))));
    }
    List<KeyColumn> segments =
        stored.segmentColumns().stream()
            .map(key -> new KeyColumn(key.name(), DataType.fromJson(key.type()), false))
            .toList();
    return new Tariffs(model, new Keys(segments, List.of(), List.of()), stored.weighted(), fits);
  }
}
