"""All that the package exports."""

from ._diagram import Diagram as Diagram
from ._diagram import diagram as diagram
from ._options import Progress as Progress
from ._points import Points as Points
from ._results import Alignment as Alignment
from ._results import Fit as Fit
from ._results import Registration as Registration
from ._results import Uncertainty as Uncertainty
from ._search import Aligner as Aligner
from ._search import align as align
from ._search import distance as distance
from ._search import register as register
from ._source import read as read
from ._track import Frame as Frame
from ._track import Track as Track
from ._track import track as track
from ._transform import Transform as Transform
from ._warnings import ShiftmatchWarning as ShiftmatchWarning
