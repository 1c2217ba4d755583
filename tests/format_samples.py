"""One small file in each input format, and ways to read and compare them."""

import io
from unittest import mock

from rectvis.formats import read_graphs

NAMES = ["007", "NA", "café", "d"]
EDGES = [("007", "NA"), ("café", "NA"), ("café", "d"), ("007", "café"), ("007", "NA")]

TEXTS = {
    "a.dot": r"""// A comment
digraph "G" {
  node [shape=box, width=0.25 height=.25]
  007 [pos="0,0!", label="{a|<p> b}\l", shape=record]; NA [pos="90,0" label=<x<b>y</b>>]
  subgraph cluster_x { "café" [pos="90,90"] d [pos="0,90", color="0.5 1 1"] }
  007 -> NA [pos="e,81,0 9,0 20,5 60,5 75,0"]
  café -> { NA d } [style=dashed]
  007:p:n -> café /* more */ 007 -> NA [color="red:blue"]
}
""",
    "a.graphml": """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="w" for="edge" attr.name="weight" attr.type="double"><default>1</default></key>
  <key id="c" for="node" attr.name="color" attr.type="string"/>
  <graph edgedefault="undirected">
    <node id="007"><data key="c">green</data></node>
    <node id="NA"/><node id="café"/><node id="d"/>
    <edge source="007" target="NA"><data key="w">2.5</data></edge>
    <edge source="café" target="NA"/><edge source="café" target="d" directed="true"/>
    <edge source="007" target="café"/><edge source="007" target="NA"/>
  </graph>
</graphml>
""",
    "a.gexf": """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">
  <graph defaultedgetype="directed">
    <attributes class="node"><attribute id="0" title="rank" type="integer"/></attributes>
    <nodes>
      <node id="007" label="Bond"><viz:position x="0" y="0"/><viz:color r="255" g="0" b="0"/>
        <attvalues><attvalue for="0" value="7"/></attvalues></node>
      <node id="NA"><viz:position x="9" y="0"/><viz:color hex="#00ff00"/></node>
      <node id="café"><viz:position x="9" y="9"/></node>
      <node id="d"><viz:position x="0" y="9" z="3"/></node>
    </nodes>
    <edges>
      <edge source="007" target="NA" weight="2"><viz:shape value="dotted"/></edge>
      <edge source="café" target="NA" type="mutual"/>
      <edge source="café" target="d" type="undirected"/>
      <edge source="007" target="café"/><edge source="007" target="NA"/>
    </edges>
  </graph>
</gexf>
""",
    "a.gml": """Creator "yFiles"
graph [ directed 1 # A comment
  node [ id 007 label "Bond &amp; co" graphics [ x 0 y 0 w 10 h 4 fill "#FF0000" ] ]
  node [ id "NA" graphics [ x 90 y 0 w 10 h 4 ] tag 1 tag 2.5 ]
  node [ id "café" graphics [ x 90 y 90 ] ]
  node [ id "d" graphics [ x 0 y 90 ] gid 9 ]
  node [ id 9 isGroup 1 ]
  edge [ source 007 target "NA" edgeAnchor [ xSource 1 yTarget -0.5 ] graphics [
    targetArrow "standard" Line [ point [ x 0 y 0 ] point [ x 45 y -20 ] point [ x 90 y 0 ] ] ] ]
  edge [ source "café" target "NA" graphics [ style "dashed" ] ]
  edge [ source "café" target "d" ] edge [ source 007 target "café" ]
  edge [ source 007 target "NA" ]
]
""",
    "a.geg": """{"graph": {"directed": false},
 "nodes": [{"id": "007", "position": [0, 0]}, {"id": "NA", "position": [9, 0]},
           {"id": "café", "x": 9, "y": 9}, {"id": "d", "position": [0, 9], "colour": "#f00"}],
 "edges": [{"source": "007", "target": "NA", "path": "M0,0 L9,0"},
           {"source": "café", "target": "NA", "path": "M9,0.1 C12,3 12,6 9,8.9"},
           {"source": "café", "target": "d", "path": "m9 9 q-3 3 -6 0 h-3"},
           {"source": "007", "target": "café"},
           {"source": "007", "target": "NA", "path": "M0,0 A4.5,4.5 0 0 1 9,0"}]}
""",
    "links.json": """{"directed": true, "multigraph": true, "graph": {"name": "x"},
 "nodes": [{"id": "007", "label": "Bond"}, {"id": "NA"}, {"id": "café"}, {"id": "d"}],
 "links": [{"source": "007", "target": "NA", "width": 2}, {"source": "café", "target": "NA"},
           {"source": "café", "target": "d"}, {"source": "007", "target": "café"},
           {"source": "007", "target": "NA"}]}
""",
    "embedding.json": """{"format": "rectvis-embedding", "version": 1,
 "rotation": {"007": [["NA", 1], ["NA", 2], "café"], "NA": [["007", 2], ["007", 1], "café"],
              "café": ["007", "NA", "d"], "d": ["café"]},
 "crossings": [],
 "outer": ["007", "NA", 1],
 "edges": [{"source": "007", "target": "NA", "leaves": ["007", "NA", 2], "dash": "dotted"},
           ["café", "NA"], ["café", "d"], ["007", "café"], ["007", "NA"]],
 "vertices": {"d": {"label": "Dee", "width": 40, "attributes": {"rank": [1]}}}}
""",
    "a.csv": "source,target,weight\n007,NA,1\ncafé,NA,2.5\ncafé,d,\n007,café,1\n007,NA,1\n",
    "a.edgelist": "# A comment\n007 NA {'weight': 2}\ncafé NA\ncafé d\n007 café\n007 NA\n",
}
"""All hold `NAMES` and `EDGES`."""

YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns"
  xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="g" yfiles.type="nodegraphics"/>
<key for="edge" id="e" yfiles.type="edgegraphics"/>
<key for="node" id="u" attr.name="url" attr.type="string"/>
<graph edgedefault="directed">
  <node id="group" yfiles.foldertype="group">
    <data key="g"><y:ProxyAutoBoundsNode><y:Realizers active="0"><y:GroupNode>
      <y:Geometry x="-10" y="-10" width="60" height="40"/>
    </y:GroupNode></y:Realizers></y:ProxyAutoBoundsNode></data>
    <graph edgedefault="directed">
      <node id="a"><data key="u">https://example.org</data><data key="g"><y:ShapeNode>
        <y:Geometry x="0" y="0" width="40" height="20"/><y:Fill color="#FFCC00"/>
        <y:NodeLabel fontSize="9">one
two<y:LabelModel/></y:NodeLabel><y:Shape type="roundrectangle"/>
      </y:ShapeNode></data></node>
    </graph>
  </node>
  <node id="b"><data key="g"><y:GenericNode><y:Geometry x="100" y="100" width="20" height="20"/>
    <y:NodeLabel>&lt;html&gt;&lt;b&gt;x&lt;/b&gt;&lt;br&gt;y</y:NodeLabel>
  </y:GenericNode></data></node>
  <edge source="a" target="b"><data key="e"><y:PolyLineEdge>
    <y:Path sx="20" sy="5" tx="0" ty="-10"><y:Point x="110" y="15"/></y:Path>
    <y:LineStyle color="#FF0000" type="dashed" width="2"/>
    <y:Arrows source="standard" target="none"/>
    <y:EdgeLabel>go</y:EdgeLabel>
  </y:PolyLineEdge></data></edge>
  <edge source="b" target="a"><data key="e"><y:SplineEdge>
    <y:Path><y:Point x="20" y="110"/></y:Path>
  </y:SplineEdge></data></edge>
</graph></graphml>
"""

YED_LIVE = """<graphml xmlns:y="y" xmlns:x="x" xmlns:yjs="yjs">
<key id="l" for="node" attr.name="NodeLabels"/><key id="g" for="node" attr.name="NodeGeometry"/>
<key id="s" for="node" attr.name="NodeStyle"><default>
  <yjs:ShapeNodeStyle shape="ROUND_RECTANGLE" fill="#FF0000FF"/></default></key>
<key id="L" for="edge" attr.name="EdgeLabels"/><key id="G" for="edge" attr.name="EdgeGeometry"/>
<key id="S" for="edge" attr.name="EdgeStyle"/><key id="p" attr.name="PortLocationParameter"/>
<data key="shared"><y:SharedData>
  <yjs:Stroke x:Key="1" thickness="2" dashStyle="Dash">
    <yjs:Stroke.fill><yjs:CssFill cssString="#663800"/></yjs:Stroke.fill></yjs:Stroke>
  <yjs:DefaultLabelStyle x:Key="2" textFill="#80FF0000"><yjs:DefaultLabelStyle.font>
    <yjs:Font fontSize="9" fontWeight="BOLD"/></yjs:DefaultLabelStyle.font></yjs:DefaultLabelStyle>
</y:SharedData></data>
<graph edgedefault="directed">
  <node id="a">
    <data key="l"><x:List><y:Label Text="{}{a}" Style="{y:GraphMLReference 2}"/></x:List></data>
    <data key="g"><y:RectD X="0" Y="0" Width="40" Height="20"/></data>
    <data key="s"><yjs:ShapeNodeStyle shape="ELLIPSE" stroke="{y:GraphMLReference 1}"
      fill="DARK_ORANGE"/></data>
    <port name="p0"><data key="p">
      <y:FreeNodePortLocationModelParameter Ratio="1,0.25"/></data></port>
  </node>
  <node id="g"><data key="g"><y:RectD X="90" Y="80" Width="40" Height="50"/></data><graph>
    <node id="b"><data key="g"><y:RectD X="100" Y="100" Width="20" Height="20"/></data>
      <port name="p0"><data key="p">
        <x:Static Member="y:FreeNodePortLocationModel.NodeTopAnchored"/></data></port></node>
  </graph></node>
  <edge source="a" target="b" sourceport="p0" targetport="p0">
    <data key="L"><x:List><y:Label><y:Label.Text>1</y:Label.Text><y:Label.LayoutParameter>
      <y:NinePositionsEdgeLabelModelParameter Position="SourceAbove"/>
    </y:Label.LayoutParameter></y:Label></x:List></data>
    <data key="G"><x:List><y:Bend Location="110,5"/></x:List></data>
    <data key="S"><yjs:PolylineEdgeStyle stroke="{y:GraphMLReference 1}">
      <yjs:PolylineEdgeStyle.targetArrow><yjs:Arrow type="TRIANGLE" fill="WHITE"/>
      </yjs:PolylineEdgeStyle.targetArrow></yjs:PolylineEdgeStyle></data>
  </edge>
</graph></graphml>
"""

#: It uses every field of a style, and every kind of structure.
RICH_DOT = r"""digraph { compound=true rankdir=LR
  a [pos="0,0" shape=record label="<p> x\l|{y|<q> z}" ordering=out xlabel=out URL="/a" target=_top]
  b [pos="200,0" shape=polygon sides=5 skew=0.5 orientation=30 regular=true peripheries=2 width=1
     height=0.5 fixedsize=true margin="0.25,0.5" labelloc=t style="filled,diagonals,rounded,dashed"
     fillcolor="red;0.25:blue" color=green penwidth=2 fontname="Times-BoldItalic" fontsize=9
     fontcolor=gray tooltip=tip]
  c [pos="200,200" shape=plain label=<<table cellspacing="0" bgcolor="red:blue"><tr>
     <td rowspan="2" port="r" href="/c"><b>c</b><sub>1</sub></td><vr/><td sides="lb">&lt;</td></tr>
     <tr><td><table><tr><td align="left">in</td></tr></table></td></tr></table>>]
  d [pos="0,200" style=invis]
  subgraph cluster_out { subgraph cluster_in { a rankdir=TB } b label=Out style=filled }
  { rank=min c d }
  a:q:e -> c:r [dir=both arrowtail=crowodot arrowhead=vee arrowsize=2 taillabel=1 headlabel=n]
  d -> b [lhead=cluster_out constraint=false style=tapered color="red:blue" label=<<i>e</i>>]
  label="Title" labeljust=l bgcolor=ivory
}"""

B_CONFIGURATION = {
    "format": "rectvis-embedding",
    "version": 1,
    "rotation": {"a": ["p", "b"], "b": ["a", "p"], "c": ["p"], "d": ["p"], "p": list("abcd")},
    "crossings": ["p"],
    "outer": ["a", "p"],
}
PLANAR_K4 = bytes([4, 2, 3, 4, 0, 1, 4, 3, 0, 1, 2, 4, 0, 1, 3, 2, 0])


def piped(data):
    """A context in which standard input holds these bytes."""
    return mock.patch("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))


def read_all(content, format=None, **options):
    with piped(content.encode() if isinstance(content, str) else content):
        return list(read_graphs("-", format, **options))


def read(content, format=None, **options):
    (graph,) = read_all(content, format, **options)
    return graph


def route(graph, edge):
    sketch = graph.sketch
    return sketch.route_points[slice(*sketch.route_start[edge : edge + 2])].tolist()


def summary(graph):
    """All that a graph holds, but for its name and warnings, in a form that compares."""
    sketch, embedding = (
        [getattr(part, "tolist", lambda part=part: part)() for part in whole or ()]
        for whole in (graph.sketch, graph.embedding)
    )
    details = graph.vertex_attributes, graph.edge_attributes, graph.vertex_styles, graph.edge_styles
    return list(graph.vertices), graph.edges, graph.directed, details, sketch, embedding
