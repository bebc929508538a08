// Draws the figures of a report. Leaflet reads a string as HTML, so every label goes in as an element.
'use strict';
const data = JSON.parse(document.getElementById('data').textContent);
const ACCENT = '#d55e00', BLUE = '#0072b2';
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.font.size = 13;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

const corners = ([west, south, east, north]) => L.latLngBounds([south, west], [north, east]);
const axis = text => ({ title: { display: true, text } });

function legendOf(figure) {
  const swatch = (background, className) => Object.assign(element('i', className), { style: `background: ${background}` });
  const entries = [...figure.legend, ...figure.dots.filter(dots => dots.x.length)].map(entry => element('span', '', swatch(entry.colour), entry.label));
  if (figure.ramp) {
    const { from, to, colours } = figure.ramp;
    entries.unshift(element('span', '', from, swatch(`linear-gradient(to right, ${colours})`, 'ramp'), to));
  }
  return element('div', 'legend', ...entries);
}

function dot(dots, at, style) {
  const radius = dots.sizes[at];
  return L.circleMarker([dots.y[at], dots.x[at]], { radius, color: '#fff', weight: radius > 2 ? 1 : 0, fillColor: dots.colour, fillOpacity: 0.9, ...style })
    .bindTooltip(() => element('span', '', dots.names[at]));
}

function drawMap(section, figure) {
  const holder = section.appendChild(element('div', 'map'));
  const metres = figure.metresPerUnit ?? 1;
  const crs = L.extend({}, L.CRS.Simple, { distance: (a, b) => metres * L.CRS.Simple.distance(a, b) });
  const map = L.map(holder, { crs, minZoom: -30, maxZoom: 20, zoomSnap: 0, preferCanvas: true, attributionControl: false, scrollWheelZoom: false });
  const fit = () => map.invalidateSize().fitBounds(corners(figure.view), { animate: false, padding: figure.picture ? [0, 0] : [20, 20] });
  fit();
  new ResizeObserver(fit).observe(holder);
  matchMedia('print').addEventListener('change', fit);
  if (figure.metresPerUnit) L.control.scale({ imperial: false }).addTo(map);
  if (figure.picture) L.imageOverlay(`data:image/png;base64,${figure.picture.png}`, corners(figure.picture.bounds), { pane: 'tilePane', alt: figure.title }).addTo(map);
  for (const area of [...figure.areas].reverse()) {
    const rings = area.rings.map(ring => ring.map(([x, y]) => [y, x]));
    L.polygon(rings, { color: '#fff', weight: 6, fill: false, smoothFactor: 0 }).addTo(map);
    const outline = L.polygon(rings, { color: ACCENT, weight: 3, fill: false, smoothFactor: 0 }).addTo(map);
    if (area.label) L.tooltip({ permanent: true, direction: 'top' }).setLatLng([outline.getBounds().getNorth(), outline.getCenter().lng]).setContent(element('span', '', area.label)).addTo(map);
  }
  for (const dots of figure.dots) dots.x.forEach((_, at) => dot(dots, at).addTo(map));
  section.append(legendOf(figure));
  return map;
}

// The front as a chart. A point, or its entry in the list, puts that plan on the map.
function drawChoices(section, figure) {
  const { choices, dots: [users, sites] } = figure;
  const canvas = element('canvas');
  const list = element('select', '', ...choices.map(choice => new Option(choice.label)));
  list.ariaLabel = 'Plan';
  const caption = element('p', 'chosen');
  if (choices.length > 1) section.append(element('div', 'chart', canvas), list);
  section.append(caption);
  const plan = L.layerGroup().addTo(drawMap(section, figure));
  const isChosen = point => point.dataIndex === list.selectedIndex;
  const chart = choices.length > 1 && new Chart(canvas, {
    type: 'scatter',
    data: { datasets: [{ data: choices.map(choice => ({ x: choice.cost, y: choice.impact })), showLine: true, stepped: true, borderColor: '#9aa4ae', borderWidth: 1, pointBackgroundColor: point => isChosen(point) ? ACCENT : BLUE, pointRadius: point => isChosen(point) ? 8 : 4 }] },
    options: {
      scales: { x: axis('Cost'), y: axis('People affected') },
      interaction: { mode: 'nearest', intersect: false },
      plugins: { legend: { display: false }, tooltip: { callbacks: { label: point => choices[point.dataIndex].label } } },
      onClick: (_, [point]) => point && show(point.index),
    },
  });

  function show(index) {
    const { open, goes } = choices[list.selectedIndex = index];
    plan.clearLayers();
    goes.forEach((site, user) => L.polyline([[users.y[user], users.x[user]], [sites.y[site], sites.x[site]]], { color: BLUE, weight: 1, opacity: 0.5, interactive: false }).addTo(plan));
    for (const site of open) dot(sites, site, { radius: 9, weight: 2, fillColor: ACCENT, fillOpacity: 1 }).addTo(plan);
    caption.textContent = `Open in this plan: ${open.map(site => sites.names[site]).join(', ')}`;
    if (chart) chart.update();
  }

  list.addEventListener('change', () => show(list.selectedIndex));
  show(0);
}

function drawTrace(canvas) {
  const line = (label, column, colour, borderDash) =>
    ({ label, borderDash, borderColor: colour, backgroundColor: colour, showLine: true, stepped: true, pointRadius: data.trace.length < 10 ? 4 : 0, data: data.trace.map(point => ({ x: point[0], y: point[column] })) });
  new Chart(canvas, {
    type: 'scatter',
    data: { datasets: [line('Best found', 1, ACCENT, []), line('Bound', 2, BLUE, [6, 4])] },
    options: { scales: { x: { ...axis('Seconds'), min: 0 }, y: axis('Objective') } },
  });
}

data.figures.forEach((figure, at) => (figure.choices.length ? drawChoices : drawMap)(document.getElementById(`figure-${at}`), figure));
document.querySelectorAll('#trace').forEach(drawTrace);
