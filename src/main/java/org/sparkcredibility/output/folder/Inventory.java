package org.sparkcredibility.output.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Tells the files of a result, which its _SUCCESS lists, from those that somebody added. */
final class Inventory {
  static final String SUCCESS = "_SUCCESS";

  private static final Pattern DEBRIS =
      Pattern.compile("\\..*\\.crc|\\.DS_Store|\\._.*|Thumbs\\.db|desktop\\.ini");

  /** The names that count as a result's own files when _SUCCESS has no list. */
  private static final Pattern USUAL =
      Pattern.compile("model\\.json|report\\.html|[a-z-]+/(_SUCCESS|part-\\d+[\\w.-]*)");

  private Inventory() {}

  static boolean isComplete(FileSystem fs, Path folder) throws IOException {
    return fs.exists(new Path(folder, SUCCESS));
  }

  /** Whether the folder's model.json names this product. */
  static boolean isResult(FileSystem fs, Path folder) throws IOException {
    try (InputStream in = fs.open(new Path(folder, "model.json"));
        JsonParser json = new JsonFactory().createParser(in)) {
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        if (json.getText().equals("product")) {
          return "spark-credibility".equals(json.nextTextValue());
        }
        json.nextToken();
        json.skipChildren();
      }
      return false;
    } catch (FileNotFoundException | JsonProcessingException e) {
      return false;
    }
  }

  /** Why the folder must not be replaced, or null if it may be. */
  static @Nullable String objection(FileSystem fs, Path folder) throws IOException {
    if (!fs.exists(folder)) {
      return null;
    }
    if (!fs.getFileStatus(folder).isDirectory()) {
      return "is a file, not a folder";
    }
    if (Stream.of(fs.listStatus(folder)).allMatch(entry -> isDebris(entry.getPath().getName()))) {
      return null;
    }
    if (!isResult(fs, folder)) {
      return "is a folder that spark-credibility did not write";
    }
    Set<String> listed = new HashSet<>();
    if (isComplete(fs, folder)) {
      try (InputStream in = fs.open(new Path(folder, SUCCESS))) {
        new String(in.readAllBytes(), UTF_8).lines().forEach(listed::add);
      }
    }
    return files(fs, folder).stream()
        .filter(file -> !file.equals(SUCCESS) && !isDebris(new Path(folder, "./" + file).getName()))
        .filter(file -> listed.isEmpty() ? !USUAL.matcher(file).matches() : !listed.contains(file))
        .findFirst()
        .map(file -> "holds '" + file + "', which is no part of the result and would be lost")
        .orElse(null);
  }

  /** The files below a folder, by their paths from there. */
  static List<String> files(FileSystem fs, Path folder) throws IOException {
    List<String> files = new ArrayList<>();
    for (FileStatus entry : fs.listStatus(folder)) {
      String name = entry.getPath().getName();
      if (entry.isDirectory()) {
        files(fs, entry.getPath()).forEach(file -> files.add(name + "/" + file));
      } else {
        files.add(name);
      }
    }
    Collections.sort(files);
    return files;
  }

  private static boolean isDebris(String name) {
    return DEBRIS.matcher(name).matches();
  }
}
