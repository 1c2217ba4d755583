"""Random diagrams with structure, as DOT."""

from random import Random

import rectvis

COMPASS = ["n", "ne", "e", "se", "s", "sw", "w", "nw"]
RANKDIRS = ["TB", "LR", "BT", "RL"]


def read_dot(folder, text):
    file = folder / "diagram.dot"
    file.write_text(text, encoding="utf-8")
    return rectvis.read(file)


def random_dot(seed, features, most_vertices=14):
    """`features` are any of clusters, direction, inner, stops, ports, rows, order and looks."""
    random = Random(seed)
    count = random.randint(1, most_vertices)

    def sometimes(feature, chance):
        return feature in features and random.random() < chance

    parents = [random.randrange(-1, c) for c in range(random.randint(0, 5))]
    parents = parents if "clusters" in features else []
    home = [random.randrange(-1, len(parents)) for _ in range(count)]
    fields = [random.randint(1, 4) if sometimes("ports", 0.5) else 0 for _ in range(count)]

    def vertex(number):
        cells = "|".join(
            f"<f{cell}> {'x' * random.randint(1, 6)}" for cell in range(fields[number])
        )
        looks = [f'shape=record label="{random.choice(["%s", "{%s}"]) % cells}"'] * bool(cells)
        looks += ["xlabel=beside"] * sometimes("looks", 0.1)
        looks += ["style=invis"] * sometimes("looks", 0.05)
        looks += [f"ordering={random.choice(['in', 'out'])}"] * sometimes("order", 0.4)
        return f"v{number} [{' '.join(looks)}];"

    def body(cluster):
        lines = [vertex(number) for number in range(count) if home[number] == cluster]
        for child in (c for c, parent in enumerate(parents) if parent == cluster):
            own = [f'label="{"Title " * random.randint(0, 3)}";']
            own += ["labelloc=b;"] * sometimes("looks", 0.2)
            own += [f"rankdir={random.choice(RANKDIRS)};"] * sometimes("inner", 0.4)
            lines += [f"subgraph cluster_{child} {{", *own, *body(child), "}"]
        return lines

    def end(number):
        port = f":f{random.randrange(fields[number])}" if fields[number] else ""
        port = port if sometimes("ports", 0.7) else ""
        return f"v{number}{port}" + f":{random.choice(COMPASS)}" * sometimes("ports", 0.15)

    lines = ["digraph {", "compound=true;"]
    lines += [f"rankdir={random.choice(RANKDIRS)};"] * sometimes("direction", 0.8)
    lines += body(-1)
    for _ in range(random.randint(0, 2 * count)):
        ends = sorted(random.choices(range(count), k=2), reverse=random.random() < 0.15)
        looks = [
            f"{name}=cluster_{home[number]}"
            for name, number in zip(("ltail", "lhead"), ends, strict=True)
            if home[number] >= 0 and sometimes("stops", 0.2)
        ]
        for look in (
            "label=text",
            "headlabel=1",
            "taillabel=many",
            "style=invis",
            "constraint=false",
        ):
            looks += [look] * sometimes("looks", 0.1)
        looks += ["dir=both arrowhead=diamondodot"] * sometimes("looks", 0.1)
        lines.append(f"{end(ends[0])} -> {end(ends[1])} [{' '.join(looks)}];")
    for _ in range(2):
        if sometimes("rows", 0.6):
            rank = random.choice(["same", "same", "same", "min", "max", "source", "sink"])
            members = random.sample(range(count), min(count, random.randint(1, 3)))
            lines.append(f"{{ rank={rank}; {' '.join(f'v{number};' for number in members)} }}")
    return "\n".join([*lines, "}"])
