package org.sparkcredibility.platform;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.commons.lang3.function.FailableFunction;

/** Works on several files at a time, because remote storage is slow to answer. */
public final class Parallel {
  private static final int THREADS = 16;

  private Parallel() {}

  /** Maps the items, in their order. A failure is thrown only when all work has ended. */
  public static <T, R> List<R> map(List<T> items, FailableFunction<T, R, IOException> work)
      throws IOException {
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    try {
      List<R> results = new ArrayList<>();
      for (Future<R> done :
          pool.invokeAll(
              items.stream().<Callable<R>>map(item -> () -> work.apply(item)).toList())) {
        results.add(done.get());
      }
      return results;
    } catch (ExecutionException e) {
      return ExceptionUtils.rethrow(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the storage");
    } finally {
      pool.shutdownNow();
    }
  }
}
