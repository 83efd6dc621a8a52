package csiloop.math;

import csiloop.api.Internal;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Scratch space that all the UEs of a thread use in turn. It then stays in the processor's cache, a host with hundreds of UEs holds
 * it only once for each thread, and a subframe leaves none of it as garbage. No result may depend on what the last user left in it.
 *
 * @param <K> the shape that it is made for
 */
@Internal
public final class SharedScratch<K, V> {
    private final Map<K, Supplier<V>> byShape = new ConcurrentHashMap<>();
    private final Function<K, Supplier<V>> open;

    public SharedScratch(Function<K, V> make) {
        open = shape -> ThreadLocal.withInitial(() -> make.apply(shape))::get;
    }

    /** Gives each thread that asks its own. A user who keeps this need not name the shape again. */
    public Supplier<V> shaped(K shape) {
        Supplier<V> known = byShape.get(shape);
        return known == null ? byShape.computeIfAbsent(shape, open) : known;
    }

    public V of(K shape) {
        return shaped(shape).get();
    }
}
