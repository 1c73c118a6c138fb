package org.ecotone.runtime;

import java.lang.ref.SoftReference;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a session remembers: solutions, meshes, compiled kernels, parsed files and
 * answers. Keys are values, so a change to a model invalidates exactly what depended on it. Values
 * are computed outside the lock, and the least recently used go first. No answer depends on what is
 * kept.
 */
public final class Cache {
  /** So many entries outlast the requests that used them: the work of a few hundred questions. */
  private static final int KEPT = 512;

  /** Running requests may use this many: a few for each member of a family of 1,000 patches. */
  private static final int MOST = 4000;

  /** The share of the heap that entries may fill, which leaves the rest for solving. */
  private static final double HEAP_SHARE = 0.25;

  /**
   * Values may grow once stored, so all are weighed again after this many new ones, or after a
   * quarter more if that is later.
   */
  private static final int WEIGHING_INTERVAL = 64;

  /** One sort of value, and how to estimate its bytes without waiting. Compared by identity. */
  public static final class Kind<V> {
    private final ToLongFunction<V> bytes;

    public Kind(ToLongFunction<V> bytes) {
      this.bytes = bytes;
    }

    /** For values so small that their number bounds them well enough. */
    public static <V> Kind<V> small() {
      return new Kind<>(value -> 0);
    }
  }

  /** The reference is soft because weights are estimates, and other programs share the heap. */
  private static final class Entry<V> {
    final Kind<V> kind;
    final SoftReference<V> value;
    long used;

    Entry(Kind<V> kind, V value) {
      this.kind = kind;
      this.value = new SoftReference<>(value);
    }

    long bytes() {
      V held = value.get();
      return held == null ? 0 : kind.bytes.applyAsLong(held);
    }
  }

  /** While it is open, what is used is dropped only for want of memory. */
  final class Lease {
    private final long opened;

    private Lease(long opened) {
      this.opened = opened;
    }

    void close() {
      release(this);
    }
  }

  private final long budget;
  private final Map<List<?>, Entry<?>> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final Set<Lease> leases = new LinkedHashSet<>();
  private long clock;
  private int addedSinceWeighing;

  public Cache() {
    this((long) (HEAP_SHARE * Runtime.getRuntime().maxMemory()));
  }

  Cache(long budget) {
    this.budget = budget;
  }

  /** Two threads may both compute a value; both then get the one that was stored first. */
  <V> V get(Kind<V> kind, List<?> key, Supplier<V> compute) {
    List<?> whole = List.of(kind, key);
    V known = find(whole);
    return known != null ? known : store(kind, whole, compute.get());
  }

  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // The key holds the value's kind.
  private synchronized <V> @Nullable V find(List<?> key) {
    Entry<?> entry = entries.get(key);
    if (entry == null) {
      return null;
    }
    entry.used = ++clock;
    return (V) entry.value.get();
  }

  private synchronized <V> V store(Kind<V> kind, List<?> key, V fresh) {
    V raced = find(key);
    if (raced != null) {
      return raced;
    }
    Entry<V> entry = new Entry<>(kind, fresh);
    entry.used = ++clock;
    entries.put(key, entry);
    if (++addedSinceWeighing >= Math.max(WEIGHING_INTERVAL, entries.size() / 4)) {
      trim();
    } else if (entries.size() > MOST) {
      Iterator<Entry<?>> eldest = entries.values().iterator();
      eldest.next();
      eldest.remove();
    }
    return fresh;
  }

  synchronized Lease lease() {
    Lease lease = new Lease(clock);
    leases.add(lease);
    return lease;
  }

  private synchronized void release(Lease lease) {
    trim();
    leases.remove(lease);
  }

  private void trim() {
    addedSinceWeighing = 0;
    long oldest = leases.isEmpty() ? clock : leases.iterator().next().opened;
    long bytes = 0;
    for (Entry<?> entry : entries.values()) {
      bytes += entry.bytes();
    }
    for (Iterator<Entry<?>> next = entries.values().iterator(); next.hasNext(); ) {
      Entry<?> entry = next.next();
      long size = entry.bytes();
      if (entries.size() > (entry.used > oldest ? MOST : KEPT) || (bytes > budget && size > 0)) {
        bytes -= size;
        next.remove();
      } else if (bytes <= budget) {
        break;
      }
    }
  }

  synchronized int size() {
    return entries.size();
  }
}
