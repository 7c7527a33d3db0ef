// The headings that several tables have.

export const name = "Name|ID|Nombre";
export const type = "Type|Tipo";
export const entity = "Entity|Entidad";
export const location = "Location|Loc|Locación|Localización|Ubicación";
export const resource = "Res|Resource|Rec|Recurso";
export const node = "Node|Nodo";
export const stats = "Stats|Statistics|Estadíst|Estadísticas";
export const cost = "Cost|Costs|Costos|Costo";
export const logic = "Logic|Lógica";
export const disable = "Disable|Disabled|Deshabilitar|Desactivar|Inhabilitar";
export const cumulative = "Cumulative|Acumulativa|Acumulativo|Acumulada|Acumulado";
export const frequency = "Frequency|Frecuencia";
export const firstTime = "First Time|First Occurrence|First|Primera Vez|Primera Ocurrencia";
