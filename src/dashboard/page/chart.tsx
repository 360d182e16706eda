import { BarController, BarElement, CategoryScale, Chart, Legend, LinearScale, Tooltip } from 'chart.js';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

Chart.register(BarController, BarElement, CategoryScale, LinearScale, Legend, Tooltip);

interface BarsProps {
  label: string;
  labels: string[];
  series: { name: string; values: (number | null)[]; colour?: string }[];
  format: (value: number) => string;
  stacked?: boolean;
  max?: number;
  onPick?: (index: number, series: number) => void;
}

export function Bars({ label, labels, series, format, stacked, max, onPick }: BarsProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  // Drawn anew on each render, which is also when the theme or the language has changed.
  useEffect(() => {
    if (!canvas.current) return;
    const style = getComputedStyle(document.documentElement);
    const colour = (name: string): string => style.getPropertyValue(`--${name}`);
    Chart.defaults.color = colour('muted');
    Chart.defaults.font.family = style.fontFamily;
    const datasets = series.map(({ name, values, colour: own }, index) => ({
      ...{
        label: name,
        data: values,
        backgroundColor: colour(own ?? `series-${index + 1}`),
        borderRadius: 2,
        maxBarThickness: 36,
      },
    }));
    const chart = new Chart(canvas.current, {
      type: 'bar',
      data: { labels, datasets },
      options: {
        animation: false,
        maintainAspectRatio: false,
        onClick: (_, [bar]) => bar && onPick?.(bar.index, bar.datasetIndex),
        onHover: (_, bars, { canvas: element }) => element.classList.toggle('pointer', Boolean(onPick && bars.length)),
        scales: {
          x: {
            stacked,
            grid: { display: false },
            ticks: { maxRotation: 0, autoSkipPadding: 16 },
            border: { color: colour('line') },
          },
          y: {
            stacked,
            max,
            grid: { color: colour('line') },
            border: { display: false },
            ticks: { maxTicksLimit: 5, callback: (value) => format(Number(value)) },
          },
        },
        plugins: {
          legend: {
            display: series.length > 1,
            position: 'bottom',
            labels: { boxWidth: 10, boxHeight: 10, useBorderRadius: true, borderRadius: 2 },
          },
          tooltip: { callbacks: { label: ({ dataset, parsed }) => `${dataset.label}: ${format(parsed.y ?? 0)}` } },
        },
      },
    });
    return () => chart.destroy();
  });
  return (
    <div class="chart">
      <canvas ref={canvas} role="img" aria-label={label} />
    </div>
  );
}
