package org.sparkcredibility.input;

import java.util.List;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.platform.FileStamp;

/**
 * An opened source.
 *
 * @param table the job's columns, named as the job spells them
 * @param description its path or table without secrets, for messages; empty for a Dataset
 * @param paths the files and folders that it was asked for, which the output must not contain
 * @param files the files below those paths that are read; none for a source such as JDBC
 * @param bytes its size, or 0 if unknown
 */
public record Source(
    InputTable table,
    String description,
    List<String> paths,
    List<FileStamp> files,
    long bytes,
    List<String> warnings) {}
