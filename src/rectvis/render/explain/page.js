// Without this script every step is shown, one below the other.
const steps = [...document.querySelectorAll("section")];
const links = [...document.querySelectorAll("nav a")];
const [back, next] = document.querySelectorAll("button");
let current = 0;

function show(step) {
  current = Math.max(0, Math.min(steps.length - 1, step));
  steps.forEach((section, i) => section.classList.toggle("away", i !== current));
  links.forEach((link, i) => link.setAttribute("aria-current", i === current ? "step" : "false"));
  back.disabled = current === 0;
  next.disabled = current === steps.length - 1;
}

function go(step) {
  show(step);
  location.replace(`#${steps[current].id}`);
}

function followAddress() {
  show(steps.findIndex((section) => `#${section.id}` === location.hash));
}

back.onclick = () => go(current - 1);
next.onclick = () => go(current + 1);
addEventListener("hashchange", followAddress);
addEventListener("keydown", (event) => {
  const step = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: Infinity }[event.key];
  if (step === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  go(step);
});
back.hidden = next.hidden = false;
followAddress();
