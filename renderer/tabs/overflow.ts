import { useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

interface Overflow {
  strip: RefObject<HTMLDivElement>;
  /** Not all tabs fit. */
  isCrowded: boolean;
  /** Some lie beyond the right edge. */
  hasMore: boolean;
  /** Some lie beyond the left edge. */
  hasEarlier: boolean;
}

/** Follows whether the tabs fit their strip, and keeps the selected one in view when they or the strip change size. */
export function useOverflow(groupIds: number[]): Overflow {
  const strip = useRef<HTMLDivElement>(null);
  const [isCrowded, hasMore, hasEarlier] = [useSignal(false), useSignal(false), useSignal(false)];

  function measure(): void {
    const { scrollLeft, scrollWidth, clientWidth } = strip.current!;
    isCrowded.value = scrollWidth > clientWidth;
    hasEarlier.value = scrollLeft > 1;
    hasMore.value = scrollLeft + clientWidth < scrollWidth - 1;
  }

  useLayoutEffect(measure);
  useLayoutEffect(() => {
    const element = strip.current!;
    const observer = new ResizeObserver((entries) => {
      // A title that changes must not undo the wheel, or move the tab that the pointer is about to click.
      if (!element.matches(':hover') || entries.some(({ target }) => target === element))
        element.querySelector('[aria-selected="true"]')?.scrollIntoView({ inline: 'nearest', block: 'nearest' });
      measure();
    });
    for (const box of [element, ...element.children]) observer.observe(box);
    element.onscroll = measure;
    return () => observer.disconnect();
  }, [groupIds.join()]);
  return { strip, isCrowded: isCrowded.value, hasMore: hasMore.value, hasEarlier: hasEarlier.value };
}
