package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// group is a service group, numbered as the management model does.
type group uint8

const (
	federationGroup group = iota
	declarationGroup
	objectGroup
	ownershipGroup
	timeGroup
	regionGroup
	supportGroup
	groups
)

// traits say what a service's handles are, and when it may be called.
type traits uint8

const (
	ofInteraction traits = 1 << iota // Class and Values are an interaction's, not an object's
	ofFederates                      // Handles are federates
	inSave
	inRestore
	anyTime = inSave | inRestore
)

// service describes a call or a callback.
type service struct {
	name   string // the standard's; empty for one of our own
	run    func(*federate, *wire.Message) error
	traits traits
	group  group
}

// The tables are filled in by init, as what is in them refers back to them.
var services [256]service

func init() {
	for g, table := range [groups]map[wire.Op]service{federationServices(), declarationServices(), objectServices(),
		ownershipServices(), timeServices(), regionServices(), supportServices()} {
		for op, s := range table {
			s.group = group(g)
			services[op] = s
		}
	}
	listCommands()
	federateProperties, federationProperties = ofFederate(), ofFederation()
}

func served(name string, run func(*federate, *wire.Message) error, t traits) service {
	return service{name: name, run: run, traits: t}
}

// callback takes "yes|no" for one whose name depends on [wire.Yes].
func callback(name string, t traits) service { return service{name: name, traits: t} }

func federationServices() map[wire.Op]service {
	return map[wire.Op]service{
		wire.Resign:            served("resignFederationExecution", (*federate).resign, anyTime),
		wire.RegisterSyncPoint: served("registerFederationSynchronizationPoint", (*federate).registerSyncPoint, ofFederates),
		wire.AchieveSyncPoint:  served("synchronizationPointAchieved", (*federate).achieveSyncPoint, 0),
		wire.RequestSave:       served("requestFederationSave", (*federate).requestSave, 0),
		wire.BeginSave:         served("federateSaveBegun", (*federate).beginSave, inSave),
		wire.CompleteSave:      served("federateSaveComplete|federateSaveNotComplete", (*federate).completeSave, inSave),
		wire.AbortSave:         served("abortFederationSave", (*federate).abortSave, anyTime),
		wire.QuerySave:         served("queryFederationSaveStatus", (*federate).querySave, inSave),
		wire.RequestRestore:    served("requestFederationRestore", (*federate).requestRestore, 0),
		wire.CompleteRestore:   served("federateRestoreComplete|federateRestoreNotComplete", (*federate).completeRestore, inRestore),
		wire.AbortRestore:      served("abortFederationRestore", (*federate).abortRestore, anyTime),
		wire.QueryRestore:      served("queryFederationRestoreStatus", (*federate).queryRestore, inRestore),
		wire.Ready:             served("", (*federate).declareReady, 0),
		wire.EndPhase:          served("", (*federate).endPhase, 0),
		wire.Measure:           served("", (*federate).measure, 0),
		wire.Decline:           served("", (*federate).decline, anyTime),

		wire.Resigned:            callback("federateResigned", anyTime),
		wire.SyncPointRegistered: callback("synchronizationPointRegistrationSucceeded|synchronizationPointRegistrationFailed", 0),
		wire.AnnounceSyncPoint:   callback("announceSynchronizationPoint", 0),
		wire.Synchronized:        callback("federationSynchronized", ofFederates),
		wire.InitiateSave:        callback("initiateFederateSave", anyTime),
		wire.Saved:               callback("federationSaved|federationNotSaved", anyTime),
		wire.SaveStatus:          callback("federationSaveStatusResponse", anyTime),
		wire.RestoreRequested:    callback("requestFederationRestoreSucceeded|requestFederationRestoreFailed", anyTime),
		wire.RestoreBegun:        callback("federationRestoreBegun", anyTime),
		wire.InitiateRestore:     callback("initiateFederateRestore", anyTime),
		wire.Restored:            callback("federationRestored|federationNotRestored", anyTime),
		wire.RestoreStatus:       callback("federationRestoreStatusResponse", anyTime),
		wire.Paused:              callback("", anyTime),
		wire.StopTime:            callback("", anyTime),
	}
}

func declarationServices() map[wire.Op]service {
	return map[wire.Op]service{
		wire.PublishAttributes:      served("publishObjectClassAttributes", (*federate).publishAttributes, 0),
		wire.UnpublishAttributes:    served("unpublishObjectClassAttributes", (*federate).unpublishAttributes, 0),
		wire.SubscribeAttributes:    served("subscribeObjectClassAttributes", (*federate).subscribeAttributes, 0),
		wire.UnsubscribeAttributes:  served("unsubscribeObjectClassAttributes", (*federate).unsubscribeAttributes, 0),
		wire.PublishInteraction:     served("publishInteractionClass", (*federate).publishInteraction, ofInteraction),
		wire.UnpublishInteraction:   served("unpublishInteractionClass", (*federate).unpublishInteraction, ofInteraction),
		wire.SubscribeInteraction:   served("subscribeInteractionClass", (*federate).subscribeInteraction, ofInteraction),
		wire.UnsubscribeInteraction: served("unsubscribeInteractionClass", (*federate).unsubscribeInteraction, ofInteraction),
		wire.PublishDirected:        served("publishObjectClassDirectedInteractions", (*federate).publishDirected, 0),
		wire.UnpublishDirected:      served("unpublishObjectClassDirectedInteractions", (*federate).unpublishDirected, 0),
		wire.SubscribeDirected:      served("subscribeObjectClassDirectedInteractions", (*federate).subscribeDirected, 0),
		wire.UnsubscribeDirected:    served("unsubscribeObjectClassDirectedInteractions", (*federate).unsubscribeDirected, 0),

		wire.Registration: callback("startRegistrationForObjectClass|stopRegistrationForObjectClass", 0),
		wire.Interactions: callback("turnInteractionsOn|turnInteractionsOff", ofInteraction),
	}
}

func objectServices() map[wire.Op]service {
	return map[wire.Op]service{
		wire.ReserveName:         served("reserveObjectInstanceName", (*federate).reserveName, 0),
		wire.ReleaseName:         served("releaseObjectInstanceName", (*federate).releaseName, 0),
		wire.ReserveNames:        served("reserveMultipleObjectInstanceNames", (*federate).reserveNames, 0),
		wire.ReleaseNames:        served("releaseMultipleObjectInstanceNames", (*federate).releaseNames, 0),
		wire.Register:            served("registerObjectInstance", (*federate).register, 0),
		wire.Update:              served("updateAttributeValues", (*federate).update, 0),
		wire.Send:                served("sendInteraction", (*federate).send, ofInteraction),
		wire.SendDirected:        served("sendDirectedInteraction", (*federate).sendDirected, ofInteraction),
		wire.Delete:              served("deleteObjectInstance", (*federate).delete, 0),
		wire.LocalDelete:         served("localDeleteObjectInstance", (*federate).localDelete, 0),
		wire.RequestObjectValues: served("requestAttributeValueUpdate", (*federate).requestObjectValues, 0),
		wire.RequestClassValues:  served("requestAttributeValueUpdate", (*federate).requestClassValues, 0),

		wire.ChangeAttributeTransportation:        served("requestAttributeTransportationTypeChange", (*federate).changeAttributeTransportation, 0),
		wire.ChangeDefaultAttributeTransportation: served("changeDefaultAttributeTransportationType", (*federate).changeDefaultTransportation, 0),
		wire.QueryAttributeTransportation:         served("queryAttributeTransportationType", (*federate).queryAttributeTransportation, 0),
		wire.ChangeInteractionTransportation:      served("requestInteractionTransportationTypeChange", (*federate).changeInteractionTransportation, ofInteraction),
		wire.QueryInteractionTransportation:       served("queryInteractionTransportationType", (*federate).queryInteractionTransportation, ofInteraction),

		wire.NameReserved:    callback("objectInstanceNameReservationSucceeded|objectInstanceNameReservationFailed", 0),
		wire.NamesReserved:   callback("multipleObjectInstanceNameReservationSucceeded|multipleObjectInstanceNameReservationFailed", 0),
		wire.Discover:        callback("discoverObjectInstance", 0),
		wire.Reflect:         callback("reflectAttributeValues", 0),
		wire.Receive:         callback("receiveInteraction", ofInteraction),
		wire.ReceiveDirected: callback("receiveDirectedInteraction", ofInteraction),
		wire.Remove:          callback("removeObjectInstance", 0),
		wire.Scope:           callback("attributesInScope|attributesOutOfScope", 0),
		wire.Provide:         callback("provideAttributeValueUpdate", 0),
		wire.Updates:         callback("turnUpdatesOnForObjectInstance|turnUpdatesOffForObjectInstance", 0),

		wire.AttributeTransportation:   callback("confirmAttributeTransportationTypeChange|reportAttributeTransportationType", 0),
		wire.InteractionTransportation: callback("confirmInteractionTransportationTypeChange|reportInteractionTransportationType", ofInteraction),
	}
}

func ownershipServices() map[wire.Op]service {
	return map[wire.Op]service{
		wire.Divest:               served("unconditionalAttributeOwnershipDivestiture", (*federate).divestUnconditionally, 0),
		wire.NegotiateDivestiture: served("negotiatedAttributeOwnershipDivestiture", (*federate).negotiateDivestiture, 0),
		wire.ConfirmDivestiture:   served("confirmDivestiture", (*federate).confirmDivestiture, 0),
		wire.Acquire:              served("attributeOwnershipAcquisition", (*federate).acquire, 0),
		wire.AcquireIfAvailable:   served("attributeOwnershipAcquisitionIfAvailable", (*federate).acquire, 0),
		wire.DenyRelease:          served("attributeOwnershipReleaseDenied", (*federate).denyRelease, 0),
		wire.DivestIfWanted:       served("attributeOwnershipDivestitureIfWanted", (*federate).divestIfWanted, 0),
		wire.CancelDivestiture:    served("cancelNegotiatedAttributeOwnershipDivestiture", (*federate).cancelDivestiture, 0),
		wire.CancelAcquisition:    served("cancelAttributeOwnershipAcquisition", (*federate).cancelAcquisition, 0),
		wire.QueryOwnership:       served("queryAttributeOwnership", (*federate).queryOwnership, 0),
		wire.IsOwned:              served("isAttributeOwnedByFederate", (*federate).isOwned, 0),

		wire.AssumptionRequested:   callback("requestAttributeOwnershipAssumption", 0),
		wire.ConfirmationRequested: callback("requestDivestitureConfirmation", 0),
		wire.Acquired:              callback("attributeOwnershipAcquisitionNotification", 0),
		wire.Unavailable:           callback("attributeOwnershipUnavailable", 0),
		wire.ReleaseRequested:      callback("requestAttributeOwnershipRelease", 0),
		wire.AcquisitionCancelled:  callback("confirmAttributeOwnershipAcquisitionCancellation", 0),
		wire.OwnedBy:               callback("informAttributeOwnership", 0),
		wire.Unowned:               callback("attributeIsNotOwned", 0),
		wire.OwnedByRTI:            callback("attributeIsOwnedByRTI", 0),
	}
}

func timeServices() map[wire.Op]service {
	return map[wire.Op]service{
		wire.Advance:             served(timemgmt.TimeAdvanceRequest.String(), (*federate).advance, 0),
		wire.EnableRegulation:    served("enableTimeRegulation", (*federate).enableRegulation, 0),
		wire.DisableRegulation:   served("disableTimeRegulation", (*federate).disableRegulation, 0),
		wire.ModifyLookahead:     served("modifyLookahead", (*federate).modifyLookahead, 0),
		wire.EnableConstraint:    served("enableTimeConstrained", (*federate).enableConstraint, 0),
		wire.DisableConstraint:   served("disableTimeConstrained", (*federate).disableConstraint, 0),
		wire.EnableAsynchronous:  served("enableAsynchronousDelivery", (*federate).enableAsynchronous, 0),
		wire.DisableAsynchronous: served("disableAsynchronousDelivery", (*federate).disableAsynchronous, 0),
		wire.QueryGALT:           served("queryGALT", (*federate).queryGALT, 0),
		wire.QueryLITS:           served("queryLITS", (*federate).queryLITS, 0),
		wire.QueryTime:           served("queryLogicalTime", (*federate).queryTime, 0),
		wire.QueryLookahead:      served("queryLookahead", (*federate).queryLookahead, 0),
		wire.Retract:             served("retract", (*federate).retract, 0),

		wire.ChangeAttributeOrder:        served("changeAttributeOrderType", (*federate).changeAttributeOrder, 0),
		wire.ChangeDefaultAttributeOrder: served("changeDefaultAttributeOrderType", (*federate).changeDefaultAttributeOrder, 0),
		wire.ChangeInteractionOrder:      served("changeInteractionOrderType", (*federate).changeInteractionOrder, ofInteraction),

		wire.Progress:    served("", (*federate).progress, anyTime),
		wire.Surrender:   served("", (*federate).surrender, anyTime),
		wire.SetStopTime: served("", (*federate).setStopTime, 0),
		wire.Schedule:    served("", (*federate).schedule, 0),
		wire.Cancel:      served("", (*federate).cancel, 0),

		wire.RegulationEnabled: callback("timeRegulationEnabled", 0),
		wire.ConstraintEnabled: callback("timeConstrainedEnabled", 0),
		wire.Grant:             callback("timeAdvanceGrant", 0),
		wire.FlushGrant:        callback("flushQueueGrant", 0),
		wire.Retracted:         callback("requestRetraction", 0),
	}
}

func regionServices() map[wire.Op]service {
	return map[wire.Op]service{
		wire.CreateRegion:       served("createRegion", (*federate).createRegion, 0),
		wire.CommitRegions:      served("commitRegionModifications", (*federate).commitRegions, 0),
		wire.DeleteRegion:       served("deleteRegion", (*federate).deleteRegion, 0),
		wire.AssociateRegions:   served("associateRegionsForUpdates", (*federate).associateRegions, 0),
		wire.UnassociateRegions: served("unassociateRegionsForUpdates", (*federate).unassociateRegions, 0),
	}
}

func supportServices() map[wire.Op]service {
	return map[wire.Op]service{
		wire.FindFederate:               served("getFederateHandle", (*federate).findFederate, anyTime),
		wire.FederateName:               served("getFederateName", (*federate).federateName, anyTime),
		wire.FindObjectClass:            served("getObjectClassHandle", (*federate).findObjectClass, anyTime),
		wire.ObjectClassName:            served("getObjectClassName", (*federate).objectClassName, anyTime),
		wire.KnownClass:                 served("getKnownObjectClassHandle", (*federate).knownClass, anyTime),
		wire.FindObject:                 served("getObjectInstanceHandle", (*federate).findObject, anyTime),
		wire.ObjectName:                 served("getObjectInstanceName", (*federate).objectName, anyTime),
		wire.FindAttribute:              served("getAttributeHandle", (*federate).findAttribute, anyTime),
		wire.AttributeName:              served("getAttributeName", (*federate).attributeName, anyTime),
		wire.FindUpdateRate:             served("getUpdateRateValue", (*federate).findUpdateRate, anyTime),
		wire.AttributeUpdateRate:        served("getUpdateRateValueForAttribute", (*federate).attributeUpdateRate, anyTime),
		wire.FindInteractionClass:       served("getInteractionClassHandle", (*federate).findInteractionClass, anyTime),
		wire.InteractionClassName:       served("getInteractionClassName", (*federate).interactionClassName, anyTime),
		wire.FindParameter:              served("getParameterHandle", (*federate).findParameter, anyTime|ofInteraction),
		wire.ParameterName:              served("getParameterName", (*federate).parameterName, anyTime|ofInteraction),
		wire.FindOrder:                  served("getOrderType", (*federate).findOrder, anyTime),
		wire.OrderName:                  served("getOrderName", (*federate).orderName, anyTime),
		wire.FindTransportation:         served("getTransportationTypeHandle", (*federate).findTransportation, anyTime),
		wire.TransportationName:         served("getTransportationTypeName", (*federate).transportationName, anyTime),
		wire.ObjectClassDimensions:      served("getAvailableDimensionsForObjectClass", (*federate).objectClassDimensions, anyTime),
		wire.InteractionClassDimensions: served("getAvailableDimensionsForInteractionClass", (*federate).interactionClassDimensions, anyTime),
		wire.FindDimension:              served("getDimensionHandle", (*federate).findDimension, anyTime),
		wire.DimensionName:              served("getDimensionName", (*federate).dimensionName, anyTime),
		wire.DimensionBound:             served("getDimensionUpperBound", (*federate).dimensionBound, anyTime),
		wire.RegionDimensions:           served("getDimensionHandleSet", (*federate).regionDimensions, 0),
		wire.GetRange:                   served("getRangeBounds", (*federate).getRange, 0),
		wire.SetRange:                   served("setRangeBounds", (*federate).setRange, 0),
		wire.NormalizeServiceGroup:      served("normalizeServiceGroup", (*federate).normalize, anyTime),
		wire.NormalizeFederate:          served("normalizeFederateHandle", (*federate).normalize, anyTime),
		wire.NormalizeObjectClass:       served("normalizeObjectClassHandle", (*federate).normalize, anyTime),
		wire.NormalizeInteractionClass:  served("normalizeInteractionClassHandle", (*federate).normalize, anyTime),
		wire.NormalizeObject:            served("normalizeObjectInstanceHandle", (*federate).normalize, anyTime),
		wire.GetSwitch:                  served("getSwitch", (*federate).getSwitch, 0),
		wire.SetSwitch:                  served("setSwitch", (*federate).setSwitch, 0),
		wire.GetResignAction:            served("getAutomaticResignDirective", (*federate).getResignAction, 0),
		wire.SetResignAction:            served("setAutomaticResignDirective", (*federate).setResignAction, 0),
	}
}
