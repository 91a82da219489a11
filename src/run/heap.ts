import { setFlagsFromString } from 'node:v8';

/**
 * On a machine with much memory, V8 lets a long run's garbage grow to several times what is in use. This nearly halves
 * a large sweep's peak, for about a tenth more CPU time. An action cannot pass flags to Node, so they are set here.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=100');
}
