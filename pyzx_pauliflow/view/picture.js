// Pictures use no ids and share no state, so any number of them can be on one page.
document.querySelectorAll(".pf-picture").forEach((picture) => {
  const svg = picture.querySelector(".pf-main");
  if (!svg || picture.pfReady) return;
  picture.pfReady = true;
  const status = picture.querySelector(".pf-status");
  const radius = { set: 18, odd: 24, axis: 29 };
  const halo = (kind, r, x = 0, y = 0) => {
    const circle = document.createElementNS(svg.namespaceURI, "circle");
    Object.entries({ class: `pf-halo pf-halo-${kind}`, r, cx: x, cy: y }).forEach(([k, v]) => circle.setAttribute(k, v));
    return circle;
  };
  const hint = () => {
    if (!status) return;
    status.replaceChildren("Point at or focus a vertex to see:");
    [["set", "its correction set"], ["odd", "the odd neighbourhood"], ["axis", "the outputs it rotates"]].forEach(([kind, words]) => {
      const key = document.createElementNS(svg.namespaceURI, "svg");
      Object.entries({ width: 30, height: 20, style: "vertical-align: middle" }).forEach(([k, v]) => key.setAttribute(k, v));
      key.append(halo(kind, 7, 18, 10));
      status.append(key, words);
    });
  };
  hint();

  const panel = svg.querySelector(".pf-panel");
  const nodes = panel && status ? [...panel.querySelectorAll(".pf-node")] : [];
  const edges = nodes.map(() => []);
  if (status) {
    panel.querySelectorAll("[data-ends]").forEach((edge) => edge.dataset.ends.split(" ").forEach((i) => edges[i].push(edge)));
  }
  const clear = () => {
    panel.classList.remove("pf-active");
    panel.querySelectorAll(".pf-halo").forEach((circle) => circle.remove());
    panel.querySelectorAll(".pf-pointed, .pf-set, .pf-odd, .pf-axis, .pf-near").forEach((element) =>
      element.classList.remove("pf-pointed", "pf-set", "pf-odd", "pf-axis", "pf-near"));
    hint();
  };
  nodes.forEach((node, index) => {
    const light = () => {
      clear();
      panel.classList.add("pf-active");
      node.classList.add("pf-pointed");
      edges[index].forEach((edge) => edge.classList.add("pf-near"));
      Object.keys(radius).forEach((kind) => {
        [...BigInt(`0x${node.dataset[kind] || 0}`).toString(2)].reverse().forEach((bit, i) => {
          if (bit === "0") return;
          nodes[i].classList.add(`pf-${kind}`);
          nodes[i].insertBefore(halo(kind, radius[kind]), nodes[i].children[1]);
        });
      });
      status.append(document.createElement("br"), node.querySelector("title").textContent);
    };
    ["mouseenter", "focus"].forEach((name) => node.addEventListener(name, light));
    ["mouseleave", "blur"].forEach((name) => node.addEventListener(name, clear));
  });

  if (!svg.classList.contains("pf-large")) return;
  const whole = svg.getAttribute("viewBox");
  const box = () => svg.viewBox.baseVal;
  const show = (...view) => svg.setAttribute("viewBox", view.join(" "));
  const zoom = (factor, x = box().x + box().width / 2, y = box().y + box().height / 2) =>
    show(x + (box().x - x) / factor, y + (box().y - y) / factor, box().width / factor, box().height / factor);
  const bar = document.createElement("div");
  [["+", () => zoom(1.6)], ["−", () => zoom(1 / 1.6)], ["Fit", () => show(whole)]].forEach(([label, action]) => {
    bar.append(Object.assign(document.createElement("button"), { textContent: label, onclick: action }));
  });
  bar.append("Drag to pan; Ctrl + wheel to zoom.");
  svg.before(bar);
  svg.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    zoom(event.deltaY < 0 ? 1.25 : 0.8, at.x, at.y);
  }, { passive: false });
  svg.addEventListener("mousemove", (event) => {
    if (event.buttons !== 1) return;
    const scale = svg.getScreenCTM().a;
    show(box().x - event.movementX / scale, box().y - event.movementY / scale, box().width, box().height);
  });
});
