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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.platform.Storage;

/** Tells the files of a result, which its _SUCCESS lists, from those that somebody added. */
final class Inventory {
  static final String SUCCESS = "_SUCCESS";

  /** The files that Hadoop and desktops leave in a folder, and late tasks of format 2's release. */
  private static final Pattern DEBRIS =
      Pattern.compile("\\..*\\.crc|\\.DS_Store|\\._.*|Thumbs\\.db|desktop\\.ini|_attempt-\\d+");

  /** The names that count as a result's own files when _SUCCESS has no list. */
  private static final Pattern USUAL =
      Pattern.compile("model\\.json|report\\.html|[a-z-]+/part-\\d+[\\w.-]*");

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
    List<FileStatus> entries = entries(fs, folder);
    if (entries.size() == 1 && entries.get(0).getPath().depth() == folder.depth()) {
      return "is a file, not a folder";
    }
    if (entries.stream().allMatch(entry -> isDebris(entry.getPath().getName()))) {
      return null;
    }
    if (!isResult(fs, folder)) {
      return "is a folder that spark-credibility did not write";
    }
    return addition(files(fs, folder), read(fs, new Path(folder, SUCCESS)), List.of());
  }

  /** The objection to a file that belongs to neither the listed result nor the coming one. */
  static @Nullable String addition(List<String> files, List<String> listed, List<String> coming) {
    Set<String> known = new HashSet<>(listed);
    known.addAll(coming);
    return files.stream()
        .filter(file -> isContent(file) && !known.contains(file))
        .filter(file -> !(listed.isEmpty() && USUAL.matcher(file).matches()))
        .findFirst()
        .map(file -> "holds '" + file + "', which is no part of the result and would be lost")
        .orElse(null);
  }

  /** Whether files are listed and all of them are there, markers apart. */
  static boolean hasAll(FileSystem fs, Path folder, List<String> listed) throws IOException {
    Set<String> present = new HashSet<>(files(fs, folder));
    return !listed.isEmpty()
        && listed.stream().filter(Inventory::isContent).allMatch(present::contains);
  }

  /** The marker of each table among a result's files. */
  static List<String> tableMarkers(List<String> files) {
    return files.stream()
        .filter(file -> isContent(file) && file.contains("/"))
        .map(file -> file.substring(0, file.indexOf('/') + 1) + SUCCESS)
        .distinct()
        .toList();
  }

  /** A list of files as it is stored, without markers but those that the tables need. */
  static String text(List<String> files) {
    return Stream.concat(files.stream().filter(Inventory::isContent), tableMarkers(files).stream())
        .sorted()
        .map(file -> file + "\n")
        .collect(Collectors.joining());
  }

  /** A stored list of files; empty if there is none. */
  static List<String> read(FileSystem fs, Path list) throws IOException {
    try (InputStream in = fs.open(list)) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    } catch (FileNotFoundException none) {
      return List.of();
    }
  }

  /** The files below a folder, by their paths from there. */
  static List<String> files(FileSystem fs, Path folder) throws IOException {
    List<String> files = new ArrayList<>();
    if (Storage.renamesAtOnce(fs)) {
      for (FileStatus entry : entries(fs, folder)) {
        String name = entry.getPath().getName();
        if (entry.isDirectory()) {
          files(fs, entry.getPath()).forEach(file -> files.add(name + "/" + file));
        } else {
          files.add(name);
        }
      }
    } else {
      // An object store lists all files in one request; a local disk would start a process for
      // each.
      try {
        int prefix = folder.toUri().getPath().length();
        for (var below = fs.listFiles(folder, true); below.hasNext(); ) {
          String path = below.next().getPath().toUri().getPath();
          files.add(path.substring(prefix).replaceFirst("^/", ""));
        }
      } catch (FileNotFoundException absent) {
        return List.of();
      }
    }
    Collections.sort(files);
    return files;
  }

  /** A folder's entries; none if it is not there. */
  static List<FileStatus> entries(FileSystem fs, Path folder) throws IOException {
    try {
      return List.of(fs.listStatus(folder));
    } catch (FileNotFoundException absent) {
      return List.of();
    }
  }

  /** Whether a file is neither a marker nor debris. */
  static boolean isContent(String file) {
    String name = file.substring(file.lastIndexOf('/') + 1);
    return !name.equals(SUCCESS) && !isDebris(name);
  }

  private static boolean isDebris(String name) {
    return DEBRIS.matcher(name).matches();
  }
}
