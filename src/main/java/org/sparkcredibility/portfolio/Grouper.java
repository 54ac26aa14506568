package org.sparkcredibility.portfolio;

import java.util.Iterator;
import java.util.function.Consumer;

/** After the shuffle: turns one partition's pieces into histories, a bucket at a time. */
final class Grouper extends Batches<Piece> {
  private final Iterator<Piece> pieces;
  private final Layout layout;
  private final Tally tally = new Tally();
  private final Rejections orphans;
  private final Bucket bucket;
  private int number;

  Grouper(Iterator<Piece> pieces, Layout layout) {
    this.pieces = pieces;
    this.layout = layout;
    this.bucket = new Bucket(layout, tally);
    this.orphans =
        new Rejections(
            tally.claims(), layout.claims() != null && layout.claims().rules().skipInvalid());
  }

  @Override
  boolean fill(Consumer<Piece> out) {
    if (!pieces.hasNext()) {
      finishBucket(out);
      out.accept(new Piece(number, Piece.Kind.TALLY, Serial.write(tally)));
      return false;
    }
    Piece piece = pieces.next();
    if (piece.bucket() != number) {
      finishBucket(out);
      number = piece.bucket();
    }
    switch (piece.kind()) {
      case EXPOSURE -> bucket.addExposure(piece.bytes());
      case CLAIMS -> {
        bucket.addClaims(piece.bytes(), orphans);
        orphans.flush(number, out);
      }
      case TALLY -> tally.merge(Serial.read(piece.bytes(), Tally.class));
      default -> out.accept(piece);
    }
    return true;
  }

  private void finishBucket(Consumer<Piece> out) {
    byte[] block = bucket.drain();
    Doubts.check(block, layout, tally);
    out.accept(new Piece(number, Piece.Kind.HISTORIES, block));
  }
}
