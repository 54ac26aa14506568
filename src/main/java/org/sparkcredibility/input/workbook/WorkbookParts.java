package org.sparkcredibility.input.workbook;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The files in a workbook's archive, respelled where fastexcel fails on a valid form. */
record WorkbookParts(ZipFile zip) {
  private static final int PIECE = 1 << 16;
  private static final Pattern STYLES =
      Pattern.compile("<[^<>]*spreadsheetml\\.styles\\+xml[^<>]*>");
  private static final Pattern PART_NAME = Pattern.compile("PartName=[\"']/?([^\"']*)");

  /** A replacement within a tag. The hints are quicker to look for, and any match has one. */
  private record Respelling(Pattern tag, String replacement, List<String> hints) {
    String apply(String xml) {
      return hints.stream().anyMatch(xml::contains)
          ? tag.matcher(xml).replaceAll(replacement)
          : xml;
    }
  }

  /** Dates in ISO spelling, a type of cell that fastexcel refuses, become text. */
  private static final Respelling ISO_DATES =
      new Respelling(
          Pattern.compile("(<(?:\\w+:)?c\\b[^<>]*\\st=)[\"']d[\"']"),
          "$1'str'",
          List.of("t=\"d\"", "t='d'"));

  /** Array formulas become plain ones, since fastexcel searches them all for every cell. */
  private static final Respelling ARRAY_FORMULAS =
      new Respelling(
          Pattern.compile("(<(?:\\w+:)?f\\b[^<>]*)\\st=[\"']array[\"']"), "$1", List.of("array"));

  /** Strict Open XML refers to its sheets in a namespace of its own. */
  private static final Respelling STRICT =
      new Respelling(
          Pattern.compile(
              "(xmlns:\\w+=[\"'])http://purl\\.oclc\\.org/ooxml/officeDocument/relationships"),
          "$1http://schemas.openxmlformats.org/officeDocument/2006/relationships",
          List.of("purl.oclc.org"));

  static boolean isSheet(ZipEntry part) {
    return part.getName().contains("worksheets/");
  }

  List<ZipArchiveEntry> all() {
    return Collections.list(zip.getEntries());
  }

  /** Whether the workbook has styles, without which fastexcel fails to give number formats. */
  boolean hasStyles() throws IOException {
    String name = "xl/styles.xml";
    ZipArchiveEntry types = zip.getEntry("[Content_Types].xml");
    if (types != null) {
      try (InputStream in = zip.getInputStream(types)) {
        Matcher declared = STYLES.matcher(new String(in.readAllBytes(), ISO_8859_1));
        Matcher part = PART_NAME.matcher(declared.find() ? declared.group() : "");
        name = part.find() ? part.group(1) : name;
      }
    }
    return all().stream().map(ZipEntry::getName).anyMatch(name::equalsIgnoreCase);
  }

  /** The archive with the respelled parts; the stored one itself if none needs it. */
  byte[] readable(byte[] stored) throws IOException {
    List<ZipArchiveEntry> changed = new ArrayList<>();
    for (ZipArchiveEntry part : all()) {
      if (respell(part, OutputStream.nullOutputStream())) {
        changed.add(part);
      }
    }
    if (changed.isEmpty()) {
      return stored;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var copy = new ZipArchiveOutputStream(bytes)) {
      copy.setLevel(Deflater.BEST_SPEED);
      for (ZipArchiveEntry part : all()) {
        if (changed.contains(part)) {
          copy.putArchiveEntry(new ZipArchiveEntry(part.getName()));
          respell(part, copy);
          copy.closeArchiveEntry();
        } else {
          copy.addRawArchiveEntry(part, zip.getRawInputStream(part));
        }
      }
    }
    return bytes.toByteArray();
  }

  /** Copies a part in pieces that end between tags, and says whether it changed. */
  private boolean respell(ZipArchiveEntry part, OutputStream out) throws IOException {
    boolean changed = false;
    try (InputStream in = zip.getInputStream(part)) {
      String rest = "";
      for (boolean last = false; !last; ) {
        byte[] more = in.readNBytes(PIECE);
        last = more.length < PIECE;
        String xml = rest + new String(more, ISO_8859_1);
        int tag = xml.lastIndexOf('<');
        int end = last || tag < rest.length() ? xml.length() : tag;
        String piece = xml.substring(0, end);
        rest = xml.substring(end);
        String respelled =
            isSheet(part) ? ARRAY_FORMULAS.apply(ISO_DATES.apply(piece)) : STRICT.apply(piece);
        changed |= !respelled.equals(piece);
        out.write(respelled.getBytes(ISO_8859_1));
      }
    }
    return changed;
  }
}
