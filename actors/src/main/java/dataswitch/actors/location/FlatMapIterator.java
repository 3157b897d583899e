package dataswitch.actors.location;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;

/**
 * Iterates over the elements of many iterators, and reads each element only when it is asked for. The iterator of a
 * {@code Stream.flatMap} would copy a whole inner stream first.
 */
final class FlatMapIterator<S, T> implements Iterator<T> {
    private final Iterator<S> sources;
    private final Function<S, Iterator<? extends T>> expand;
    private Iterator<? extends T> current = Collections.emptyIterator();

    FlatMapIterator(Iterator<S> sources, Function<S, Iterator<? extends T>> expand) {
        this.sources = sources;
        this.expand = expand;
    }

    @Override
    public boolean hasNext() {
        while (!current.hasNext() && sources.hasNext()) current = expand.apply(sources.next());
        return current.hasNext();
    }

    @Override
    public T next() {
        if (!hasNext()) throw new NoSuchElementException();
        return current.next();
    }
}
